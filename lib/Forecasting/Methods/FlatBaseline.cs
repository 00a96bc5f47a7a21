using MathNet.Numerics.Statistics;

namespace EpiLib;

/// <summary>See <see cref="Forecaster.Baseline"/>. A random walk, whose spread grows with the root of the weeks ahead.</summary>
internal sealed class FlatBaseline() : RegionForecaster("Flat baseline", 14)
{
    public override Forecast One(History region, int days)
    {
        var counts = region.Counts;
        double Week(int back) => Math.Max(0, counts.Bridged(counts.Days - 7 * back) - counts.Bridged(counts.Days - 7 * back - 7));
        var last = Week(0);
        var changes = new Lazy<double[]>(() =>
            [.. Enumerable.Range(1, counts.Days / 7 - 1).Select(back => Week(back - 1) - Week(back)).SelectMany(change => new[] { change, -change }).Order()]);
        return new(counts, Enumerable.Range(1, days).Select(day => counts[^1] + day * last / 7), period => Quantiles.Of(level =>
        {
            var change = Math.Sqrt(Math.Max(1, period.WeeksAhead)) * SortedArrayStatistics.QuantileCustom(changes.Value, level, QuantileDefinition.R7);
            return Math.Round(Math.Max(0, last + change) * period.Days / 7);
        }));
    }
}
