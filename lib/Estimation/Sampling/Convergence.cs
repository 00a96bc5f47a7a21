using System.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.Statistics;

namespace EpiLib;

/// <summary>
/// The rank-normalised split R-hat and effective sample sizes of Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021).
/// Each is NaN for draws that never vary.
/// </summary>
internal static class Convergence
{
    public static (double RHat, double Bulk, double Tail) Of(double[][] chains)
    {
        double[] sorted = [.. chains.SelectMany(chain => chain).Order()];
        double Quantile(double level) => SortedArrayStatistics.QuantileCustom(sorted, level, QuantileDefinition.R7);
        var (low, median, high) = (Quantile(0.05), Quantile(0.5), Quantile(0.95));
        var normal = RankNormalised(Split(chains, draw => draw));
        return (
            Math.Max(RHat(normal), RHat(RankNormalised(Split(chains, draw => Math.Abs(draw - median))))),
            Ess(normal),
            Math.Min(Ess(Split(chains, draw => draw <= low ? 1 : 0)), Ess(Split(chains, draw => draw <= high ? 1 : 0))));
    }

    /// <summary>The two halves of each chain, without the middle draw of an odd number.</summary>
    private static double[][] Split(double[][] chains, Converter<double, double> map) =>
        [.. chains.SelectMany(chain => new[] { Array.ConvertAll(chain[..(chain.Length / 2)], map), Array.ConvertAll(chain[^(chain.Length / 2)..], map) })];

    private static double[][] RankNormalised(double[][] chains)
    {
        double[] draws = [.. chains.SelectMany(chain => chain)];
        int[] order = [.. Enumerable.Range(0, draws.Length)];
        Array.Sort(draws, order);
        var normal = new double[draws.Length];
        for (int first = 0, last = 0; first < draws.Length; first = ++last)
        {
            while (last + 1 < draws.Length && draws[last + 1] == draws[first])
            {
                last++;
            }

            var z = Normal.InvCDF(0, 1, ((first + last) / 2.0 + 1 - 0.375) / (draws.Length + 0.25));
            for (var tied = first; tied <= last; tied++)
            {
                normal[order[tied]] = z;
            }
        }

        return [.. normal.Chunk(chains[0].Length)];
    }

    private static (double Within, double Overall) Variances(double[][] chains)
    {
        var within = chains.Average(ArrayStatistics.Variance);
        return (within, within * (chains[0].Length - 1) / chains[0].Length + chains.Select(ArrayStatistics.Mean).Variance());
    }

    private static double RHat(double[][] chains)
    {
        var (within, overall) = Variances(chains);
        return Math.Sqrt(overall / within);
    }

    /// <summary>Sums the autocorrelations in pairs while those are positive, never letting a pair exceed the one before (Geyer).</summary>
    private static double Ess(double[][] chains)
    {
        var (length, (within, overall)) = (chains[0].Length, Variances(chains));
        var covariance = Autocovariance(chains);
        double Rho(int lag) => lag == 0 ? 1 : 1 - (within - covariance(lag)) / overall;

        var (lag, sum, ceiling) = (0, 0.0, double.PositiveInfinity);
        double even = 1, pair = even + Rho(1);
        while (lag < length - 5 && pair > 0)
        {
            sum += ceiling = Math.Min(ceiling, pair);
            lag += 2;
            pair = (even = Rho(lag)) + Rho(lag + 1);
        }

        var draws = chains.Length * length;
        return overall > 0 ? draws / Math.Max(2 * sum - 1 + (pair >= 0 || even > 0 ? even : 0), 1 / Math.Log10(draws)) : double.NaN;
    }

    /// <summary>The mean autocovariance by lag: directly for the first few, which is all that good chains need, and else by FFT.</summary>
    private static Func<int, double> Autocovariance(double[][] chains)
    {
        var length = chains[0].Length;
        double[][] centred = [.. chains.Zip(chains.Select(ArrayStatistics.Mean), (chain, mean) => Array.ConvertAll(chain, draw => draw - mean))];
        var all = new Lazy<Complex[][]>(() => Array.ConvertAll(centred, chain =>
        {
            var padded = new Complex[BitOperations.RoundUpToPowerOf2((uint)(2 * length))];
            Array.ConvertAll(chain, draw => (Complex)draw).CopyTo(padded, 0);
            Fourier.Forward(padded, FourierOptions.AsymmetricScaling);
            padded = Array.ConvertAll(padded, term => term * Complex.Conjugate(term));
            Fourier.Inverse(padded, FourierOptions.AsymmetricScaling);
            return padded;
        }));
        return lag => (lag < 100 ? centred.Average(chain => LaggedProduct(chain, lag)) : all.Value.Average(chain => chain[lag].Real)) / length;
    }

    private static double LaggedProduct(double[] chain, int lag)
    {
        var sum = 0.0;
        for (var i = lag; i < chain.Length; i++)
        {
            sum += chain[i] * chain[i - lag];
        }

        return sum;
    }
}
