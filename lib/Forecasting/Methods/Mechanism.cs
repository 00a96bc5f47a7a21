namespace EpiLib;

/// <summary>The member of the default ensemble that models a cause: infection for cases, and earlier cases for deaths.</summary>
internal sealed class Mechanism() : RegionForecaster("Mechanism", Signal.LeastDays)
{
    private readonly DampedBeta _cases = new();
    private readonly LaggedCases _deaths = new();

    public override Forecast One(History region, int days) => region.Cases is null ? _cases.One(region, days) : _deaths.One(region, days);
}
