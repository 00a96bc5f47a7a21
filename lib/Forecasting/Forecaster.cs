namespace EpiLib;

/// <summary>A way to forecast, which a <see cref="Backtest"/> can judge.</summary>
public interface IForecaster
{
    /// <summary>What to call it in tables and figures.</summary>
    string Name { get; }

    /// <summary>The days of history that it needs, after day 0.</summary>
    int LeastDays { get; }

    /// <summary>Forecasts, for each region in turn, the <paramref name="days"/> days after its last. It may learn from them all.</summary>
    IReadOnlyList<Forecast> Forecast(IReadOnlyList<History> regions, int days);
}

/// <summary>Ready-made forecasters, and short ways to write, combine and call one.</summary>
public static class Forecaster
{
    /// <summary>
    /// The median of <see cref="Trend"/> and <see cref="DampedBeta"/>, with intervals. For deaths,
    /// <see cref="LaggedCases"/> takes the place of <see cref="DampedBeta"/>. For cases without a population it is the
    /// trend alone. Needs 14 days.
    /// </summary>
    public static IForecaster Default { get; } = new Calibrated(new Ensemble("Ensemble", [new LogTrend(), new Mechanism()]));

    /// <summary>The forecast hubs' yardstick: the last week again, give or take the changes seen from week to week.</summary>
    public static IForecaster Baseline { get; } = new FlatBaseline();

    /// <summary>A trend in log counts that fades, and is pulled down while counts are above their ten-week mean. With intervals.</summary>
    public static IForecaster Trend { get; } = new Calibrated(new LogTrend());

    /// <summary>SIR in which log beta returns to where cases hold steady. Given a population, it runs short of susceptibles. With intervals.</summary>
    public static IForecaster DampedBeta { get; } = new Calibrated(new DampedBeta());

    /// <summary>Deaths as a share of earlier cases, for a <see cref="History.OfDeaths"/>. With intervals.</summary>
    public static IForecaster LaggedCases { get; } = new Calibrated(new LaggedCases());

    /// <summary>
    /// Haselein and Eckhard's rule: identify beta day by day up to the origin, then run the SIR model on from the
    /// identified state with beta held constant. A point forecast.
    /// </summary>
    /// <param name="population">The number of people.</param>
    /// <param name="gamma">The removal rate, per day.</param>
    /// <param name="window">Beta is held at its mean over this many last days.</param>
    public static IForecaster HeldBeta(double population, double gamma, int window) => new HeldBeta(population, gamma, window);

    /// <summary>Haselein and Eckhard's rule, with each region's own population.</summary>
    public static IForecaster HeldBeta(double gamma, int window) => new HeldBeta(null, gamma, window);

    /// <summary>A point forecaster from a function.</summary>
    /// <param name="name">What to call it.</param>
    /// <param name="totals">Is given the history and a number of days, and returns that many cumulative totals.</param>
    /// <param name="leastDays">The days of history that the function needs.</param>
    public static IForecaster Of(string name, Func<CaseSeries, int, IEnumerable<double>> totals, int leastDays = 0) => new Function(name, totals, leastDays);

    /// <summary>Each day's median of the members' new counts, on a log scale, with intervals from the errors of that median.</summary>
    public static IForecaster Median(string name, params IEnumerable<IForecaster> members) => new Calibrated(new Ensemble(name, [.. members.Select(WithoutIntervals)]));

    /// <summary>The same point forecasts, with intervals as wide as their errors in the last 26 weeks call for.</summary>
    public static IForecaster WithIntervals(this IForecaster forecaster) => new Calibrated(forecaster.WithoutIntervals());

    /// <summary>Undoes <see cref="WithIntervals"/>, for the same point forecasts in a small part of the time.</summary>
    public static IForecaster WithoutIntervals(this IForecaster forecaster) => forecaster is Calibrated calibrated ? calibrated.Inner : forecaster;

    /// <summary>Forecasts one series from its last day.</summary>
    public static Forecast Forecast(this IForecaster forecaster, CaseSeries cases, int days) => forecaster.Forecast(History.Of("", cases), days);

    /// <summary>Forecasts one region from its last day.</summary>
    public static Forecast Forecast(this IForecaster forecaster, History region, int days) => forecaster.Ask([region], days)[0];

    private sealed class Function(string name, Func<CaseSeries, int, IEnumerable<double>> totals, int leastDays) : RegionForecaster(name, leastDays)
    {
        public override Forecast One(History region, int days) => new(region.Counts, totals(region.Counts, days));
    }
}
