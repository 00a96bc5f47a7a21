using MathNet.Numerics.Statistics;

namespace EpiLib;

/// <summary>The median of an uncertain number, and its central 95% interval.</summary>
/// <param name="Median">The median.</param>
/// <param name="Low">The 2.5% quantile.</param>
/// <param name="High">The 97.5% quantile.</param>
public readonly record struct Interval(double Median, double Low, double High)
{
    internal static Interval Of(IEnumerable<double> draws) => Band.Of(draws.Select(draw => new[] { draw }))[0];
}

/// <summary>The spread of many paths, point by point: posterior draws, or stochastic runs.</summary>
public sealed class Band
{
    private readonly double[][] _sorted;

    private Band(double[][] sorted) => _sorted = sorted;

    /// <summary>The number of points along the paths.</summary>
    public int Count => _sorted.Length;

    /// <summary>The median and the 95% interval at a point.</summary>
    public Interval this[int index] => new(At(index, 0.5), At(index, 0.025), At(index, 0.975));

    /// <summary>The band of some paths of one length.</summary>
    public static Band Of(IEnumerable<IReadOnlyList<double>> paths) => paths.ToArray() is [var first, ..] all && all.All(path => path.Count == first.Count)
        ? new([.. first.Select((_, i) => all.Select(path => path[i]).Order().ToArray())])
        : throw new ArgumentException("A band needs one path or more, all of the same length.");

    /// <summary>The quantile at each point, for a level from 0 to 1.</summary>
    public IReadOnlyList<double> Quantile(double level) => level is >= 0 and <= 1
        ? [.. _sorted.Select((_, i) => At(i, level))]
        : throw new ArgumentException(Invariant($"The level is {level}. Give one from 0 to 1, such as 0.975."));

    private double At(int index, double level) => SortedArrayStatistics.QuantileCustom(_sorted[index], level, QuantileDefinition.R7);
}
