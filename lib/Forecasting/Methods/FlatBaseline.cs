using MathNet.Numerics.Statistics;

namespace EpiLib;

/// <summary>See <see cref="Forecaster.Baseline"/>. A random walk, whose spread grows with the root of the weeks ahead.</summary>
internal sealed class FlatBaseline() : RegionForecaster("Flat baseline", 14)
{
    public override Forecast One(History region, int days)
    {
        var counts = region.Counts;
        double[] weeks = [.. Enumerable.Range(0, counts.Days / 7).Select(back => Math.Max(0, counts.Bridged(counts.Days - 7 * back) - counts.Bridged(counts.Days - 7 * back - 7)))];
        double[] changes = [.. weeks.Skip(1).Zip(weeks, (earlier, later) => later - earlier).SelectMany(change => new[] { change, -change }).Order()];
        return new(counts, Enumerable.Range(1, days).Select(day => counts[^1] + day * weeks[0] / 7), period =>
        {
            var spread = Math.Sqrt(Math.Max(1, (period.First + period.Last + 6) / 14.0));
            return Quantiles.Of(level => Math.Round(Math.Max(0, weeks[0] + spread * SortedArrayStatistics.QuantileCustom(changes, level, QuantileDefinition.R7)) * period.Days / 7));
        });
    }
}
