namespace EpiLib;

/// <summary>Checks what a forecaster is asked, and what it answers.</summary>
internal static class Asking
{
    public static void CheckQuestion(this IForecaster forecaster, IReadOnlyList<History> regions, int days)
    {
        if (days < 1)
        {
            throw new ArgumentException(Invariant($"A forecast of {days} days was asked for. Ask for 1 or more."));
        }

        if (regions.FirstOrDefault(region => region.Counts.Days < forecaster.LeastDays) is { Counts: var counts, Region: var place })
        {
            throw new ArgumentException(Invariant(
                $"'{forecaster.Name}' needs {forecaster.LeastDays} days of history after the first, and on {counts.End:O} there are {counts.Days}{(place == "" ? "" : " in " + place)}. Give a longer series, or forecast from a later day."));
        }
    }

    /// <summary>Forecasts, and checks that the answer is to the question.</summary>
    public static IReadOnlyList<Forecast> Ask(this IForecaster forecaster, IReadOnlyList<History> regions, int days)
    {
        var forecasts = forecaster.Forecast(regions, days);
        if (forecasts.Count != regions.Count)
        {
            throw new InvalidOperationException(Invariant(
                $"'{forecaster.Name}' was given {regions.Count} regions, and gave {forecasts.Count} forecasts. Return one for each region, in order."));
        }

        for (var i = 0; i < regions.Count; i++)
        {
            if (forecasts[i].Origin != regions[i].Counts.End || forecasts[i].Count != days)
            {
                throw new InvalidOperationException(Invariant(
                    $"'{forecaster.Name}' was asked for {days} days after {regions[i].Counts.End:O}, and gave {forecasts[i].Count} after {forecasts[i].Origin:O}. Return one total for each day asked for."));
            }
        }

        return forecasts;
    }
}
