using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EpiKit;

public sealed partial class Plot
{
    private const int Bins = 40;

    /// <summary>
    /// A histogram under the Gaussian of the same mean and standard deviation. The bins cover the middle 95% of the values
    /// and a margin, so that a few outliers cannot squeeze the rest into one bar; a line above the plot counts the others.
    /// </summary>
    public static Plot Histogram(string x, string y, IEnumerable<double> values)
    {
        double[] all = [.. values];
        if (all.Length == 0 || !all.All(double.IsFinite))
        {
            throw new ArgumentException($"The histogram of '{x}' has no values, or some that are not finite. Give at least one, and leave out the NaNs.");
        }

        var (first, last) = (all.Quantile(0.025), all.Quantile(0.975));
        var margin = last > first ? (last - first) / 4 : 1;
        var (low, width) = (first - margin, (last - first + 2 * margin) / Bins);
        var counts = all.CountBy(value => Math.Floor((value - low) / width)).ToDictionary();
        var bins = Enumerable.Range(0, Bins).ToArray();
        var plot = Of(x, y).Bars("Observed", bins.Select(bin => low + (bin + 0.5) * width), bins.Select(bin => (double)counts.GetValueOrDefault(bin)));

        var (mean, sd) = all.MeanStandardDeviation();
        var curve = Enumerable.Range(0, 4 * Bins + 1).Select(i => low + i * width / 4).ToArray();
        plot = sd > 0 ? plot.Line("Gaussian", curve, curve.Select(at => all.Length * width * Normal.PDF(mean, sd, at))) : plot;

        var outside = all.Length - bins.Sum(bin => counts.GetValueOrDefault(bin));
        var remark = outside == 0 ? "" : $"{outside} of {Readable.Text(all.Length)} off the scale; furthest {Readable.Text(all.MaxBy(v => Math.Abs(v - (first + last) / 2)))}";
        return new(plot.Panel with { Remark = remark });
    }
}
