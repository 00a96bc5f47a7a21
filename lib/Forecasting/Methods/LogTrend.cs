namespace EpiLib;

/// <summary>See <see cref="Forecaster.Trend"/>.</summary>
internal sealed class LogTrend() : RegionForecaster("Damped trend", Signal.LeastDays)
{
    /// <summary>The share of today's growth that is left tomorrow.</summary>
    public const double Damping = 0.95;

    // The growth lost each day, for each unit by which the log count is above its ten-week mean.
    private const double Pull = 0.0025;

    public override Forecast One(History region, int days) => region.Signal.Announce(Rates(region.Signal, days));

    /// <summary>Smooth daily counts, from the day after the last report to so many days after the origin.</summary>
    public static double[] Rates(Signal signal, int days)
    {
        var (level, growth, usual) = (signal.Level, signal.Growth, signal.LogMean(0, Math.Min(70, signal.Reports.Days)));
        var rates = new double[signal.Reports.Silent + days];
        for (var day = 0; day < rates.Length; day++)
        {
            growth = Damping * growth - Pull * Math.Max(0, level - usual);
            rates[day] = Math.Exp(level += growth);
        }

        return rates;
    }
}
