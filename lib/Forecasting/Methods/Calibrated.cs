using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;

namespace EpiLib;

/// <summary>
/// See <see cref="Forecaster.WithIntervals"/>. The error in log(1 + count) has a Student's t distribution. Its width is a
/// rule of thumb, times the mean ratio of past errors to that rule: the region's own, drawn towards that of all regions.
/// </summary>
internal sealed class Calibrated(IForecaster inner) : IForecaster
{
    private const int Weeks = 26;

    // The weight of an error over that of one a week later.
    private const double Memory = 0.9;

    // A region's own errors stand beside this many at the pooled ratio.
    private const double Pooling = 6;

    // So that one backlog does not widen the intervals for months.
    private const double WorstRatio = 5;

    // The ratio before any error has been seen. It has the weight of two errors.
    private const double FirstRatio = 1.3;

    // The scale of the t distribution over the mean absolute error.
    private const double Width = 1.2;

    private static readonly Dictionary<double, double> Shape = Quantiles.HubLevels.ToDictionary(level => level, level => level == 0.5 ? 0 : StudentT.InvCDF(0, 1, 8, level));

    public string Name => inner.Name;

    public int LeastDays => inner.LeastDays;

    public IForecaster Inner => inner;

    public IReadOnlyList<Forecast> Forecast(IReadOnlyList<History> regions, int days)
    {
        var (points, forecasts) = (inner.Ask(regions, days), new Forecast[regions.Count]);

        // A region that ends later would tell the others their future, so only those with the same origin are pooled.
        foreach (var group in regions.Index().GroupBy(region => region.Item.Counts.End))
        {
            var records = Replay([.. group.Select(region => region.Item)], days);
            var pooled = new ConcurrentDictionary<Period, double>();
            foreach (var ((i, region), record) in group.Zip(records))
            {
                var (point, most) = (points[i], region.Population ?? double.MaxValue);
                forecasts[i] = new(region.Counts, point.Values, Over, point.LazyNotes.Concat(Caution(records.Sum(other => other.Count), days)));

                Quantiles Over(Period period)
                {
                    var ratio = MeanRatio(record, period, pooled.GetOrAdd(period, _ => MeanRatio(records.SelectMany(other => other), period, FirstRatio, 2)), Pooling);
                    var count = point.Added(period.First, period.Last);
                    var scale = Width * ratio * RuleOfThumb(period, count);
                    return Quantiles.Of(level => Math.Round(Math.Clamp((count + 1) * Math.Exp(scale * Shape[level]) - 1, 0, most)));
                }
            }
        }

        return forecasts;
    }

    /// <summary>A usual error in the log count: 10% for each week ahead, Poisson noise, and more for less than a week.</summary>
    private static double RuleOfThumb(Period period, double count)
    {
        var drift = Math.Min(1, 0.1 * period.WeeksAhead);
        return Math.Sqrt(drift * drift + 1 / (count + 1) + 0.1 * Math.Max(0, 1.0 / period.Days - 1.0 / 7));
    }

    /// <summary>The weighted mean of past errors over the rule of thumb, with a prior value that counts as so many errors.</summary>
    private static double MeanRatio(IEnumerable<Trial> trials, Period period, double prior, double weight)
    {
        var sum = prior * weight;
        foreach (var trial in trials)
        {
            if (period.Last < trial.Observed.Length && trial.Observed[period.Last] - trial.Observed[period.First - 1] is var observed and >= 0)
            {
                var expected = Math.Max(0, trial.Expected[period.Last] - trial.Expected[period.First - 1]);
                sum += trial.Weight * Math.Min(WorstRatio, Math.Abs(Math.Log((observed + 1) / (expected + 1))) / RuleOfThumb(period, expected));
                weight += trial.Weight;
            }
        }

        return sum / weight;
    }

    private static IEnumerable<string> Caution(int trials, int days)
    {
        if (trials < 4 + days / 7)
        {
            yield return Invariant($"The history allows only {trials} earlier forecasts to be checked, so the intervals rest mostly on a rule of thumb.");
        }
    }

    /// <summary>Forecasts each region again from the same weekday of earlier weeks.</summary>
    private List<Trial>[] Replay(History[] regions, int days)
    {
        var (records, least) = (Array.ConvertAll(regions, _ => new List<Trial>(Weeks)), Math.Max(inner.LeastDays, Signal.LeastDays));
        for (var back = Weeks; back >= 1; back--)
        {
            var date = regions[0].Counts.End.AddDays(-7 * back);
            var past = regions.Index()
                .Where(region => region.Item.Counts.Days - 7 * back >= least)
                .Select(region => (region.Index, Then: region.Item.Until(date)))
                .Where(region => region.Then.Counts.Days >= least && region.Then.Cases is null or { Days: >= Signal.LeastDays })
                .ToArray();
            foreach (var ((i, then), forecast) in past.Zip(past.Length == 0 ? [] : inner.Ask(Array.ConvertAll(past, region => region.Then), days)))
            {
                var (counts, origin) = (regions[i].Counts, then.Counts.Days);
                var observed = new double[1 + Math.Min(days, counts.Days - origin)];
                for (var day = 0; day < observed.Length; day++)
                {
                    observed[day] = counts.Bridged(origin + day);
                }

                records[i].Add(new(Math.Pow(Memory, back), [forecast.Known, .. forecast.Values], observed));
            }
        }

        return records;
    }

    /// <summary>An earlier forecast's totals from its origin on, and those since observed.</summary>
    private sealed record Trial(double Weight, double[] Expected, double[] Observed);
}
