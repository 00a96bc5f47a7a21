namespace EpiLib;

/// <summary>A forecaster that takes each region alone.</summary>
internal abstract class RegionForecaster(string name, int leastDays) : IForecaster
{
    public string Name => name;

    public int LeastDays => leastDays;

    public IReadOnlyList<Forecast> Forecast(IReadOnlyList<History> regions, int days)
    {
        if (days < 1)
        {
            throw new ArgumentException(Invariant($"A forecast of {days} days was asked for. Ask for 1 or more."));
        }

        var forecasts = new Forecast[regions.Count];
        for (var i = 0; i < forecasts.Length; i++)
        {
            var (counts, place) = (regions[i].Counts, regions[i].Region);
            forecasts[i] = counts.Days >= leastDays ? One(regions[i], days) : throw new ArgumentException(Invariant(
                $"'{name}' needs {leastDays} days of history after the first, and on {counts.End:O} there are {counts.Days}{(place == "" ? "" : " in " + place)}. Give a longer series, or forecast from a later day."));
        }

        return forecasts;
    }

    /// <summary>Forecasts a region whose history is long enough.</summary>
    public abstract Forecast One(History region, int days);
}
