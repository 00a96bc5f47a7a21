using MathNet.Numerics.Statistics;

namespace EpiLib;

/// <summary>A backtest's errors at one horizon, in percent. A summary of too few errors is NaN.</summary>
public sealed class PercentErrors
{
    internal PercentErrors(IEnumerable<double> errors)
    {
        double[] all = [.. errors];
        Values = [.. all.Where(double.IsFinite)];
        Undefined = all.Length - Values.Count;
    }

    /// <summary>The errors, in order of origin.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>How many forecasts are left out, because no case was observed to take a percentage of.</summary>
    public int Undefined { get; }

    /// <summary>The signed mean, in which misses to either side cancel.</summary>
    public double Mean => Values.Mean();

    /// <summary>The sample standard deviation.</summary>
    public double Sd => Values.StandardDeviation();

    /// <summary>The mean absolute error.</summary>
    public double MeanAbsolute => Values.Select(Math.Abs).Mean();

    /// <summary>The median absolute error.</summary>
    public double MedianAbsolute => Values.Select(Math.Abs).Median();
}
