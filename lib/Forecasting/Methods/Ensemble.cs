namespace EpiLib;

/// <summary>The point forecasts of <see cref="Forecaster.Median"/>.</summary>
internal sealed class Ensemble(string name, IForecaster[] members) : IForecaster
{
    public string Name => name;

    public int LeastDays { get; } = members.Length > 0
        ? members.Max(member => member.LeastDays)
        : throw new ArgumentException($"The ensemble '{name}' has no members. Give one forecaster or more.");

    /// <summary>Halfway between two counts on a log scale.</summary>
    public static double Between(double a, double b) => Math.Sqrt(a * b);

    public IReadOnlyList<Forecast> Forecast(IReadOnlyList<History> regions, int days)
    {
        this.CheckQuestion(regions, days);
        var all = Array.ConvertAll(members, member => member.Ask(regions, days));
        return [.. regions.Select((region, i) => Middle(region.Counts, Array.ConvertAll(all, forecasts => forecasts[i])))];
    }

    private static Forecast Middle(CaseSeries history, Forecast[] forecasts)
    {
        var (totals, total, counts) = (new double[forecasts[0].Count], history[^1], new double[forecasts.Length]);
        for (var day = 1; day <= totals.Length; day++)
        {
            for (var i = 0; i < counts.Length; i++)
            {
                counts[i] = forecasts[i].Added(day, day);
            }

            // The order of two counts does not change what lies between them.
            if (counts.Length > 2)
            {
                Array.Sort(counts);
            }

            totals[day - 1] = total += Between(counts[(counts.Length - 1) / 2], counts[counts.Length / 2]);
        }

        return new(history, totals, null, forecasts.SelectMany(forecast => forecast.LazyNotes));
    }
}
