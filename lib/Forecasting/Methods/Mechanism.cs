namespace EpiLib;

/// <summary>
/// The member of the default ensemble that models a cause: earlier cases for deaths, and infection for cases. Without a
/// population SIR cannot bend a wave and does worse than the trend, which then stands alone.
/// </summary>
internal sealed class Mechanism() : RegionForecaster("Mechanism", Signal.LeastDays)
{
    private readonly LaggedCases _deaths = new();
    private readonly DampedBeta _cases = new();
    private readonly LogTrend _trend = new();

    public override Forecast One(History region, int days) => region switch
    {
        { Cases: not null } => _deaths.One(region, days),
        { Population: not null } => _cases.One(region, days),
        _ => _trend.One(region, days),
    };
}
