namespace EpiLib;

/// <summary>A forecaster that takes each region alone.</summary>
internal abstract class RegionForecaster(string name, int leastDays) : IForecaster
{
    public string Name => name;

    public int LeastDays => leastDays;

    public IReadOnlyList<Forecast> Forecast(IReadOnlyList<History> regions, int days)
    {
        this.CheckQuestion(regions, days);
        return [.. regions.Select(region => One(region, days))];
    }

    /// <summary>Forecasts a region whose history is long enough.</summary>
    public abstract Forecast One(History region, int days);
}
