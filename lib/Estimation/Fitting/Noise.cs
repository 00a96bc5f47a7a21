using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace EpiLib;

/// <summary>How observations scatter about the model, independently from day to day.</summary>
public sealed class Noise
{
    private readonly Family _family;

    private Noise(Family family, Expr spread) => (_family, Spread) = (family, spread);

    private enum Family
    {
        LeastSquares,
        Gaussian,
        Counts,
    }

    /// <summary>Gaussian, with one standard deviation for all the series that use it, estimated from the residuals.</summary>
    public static Noise LeastSquares { get; } = new(Family.LeastSquares, 1);

    /// <summary>Poisson, for counts whose variance is their mean.</summary>
    public static Noise Poisson { get; } = new(Family.Counts, 0);

    internal Expr Spread { get; }

    internal bool IsLeastSquares => _family == Family.LeastSquares;

    internal bool IsCounts => _family == Family.Counts;

    /// <summary>Gaussian, with a standard deviation that is a number or an unknown parameter.</summary>
    public static Noise Gaussian(Expr sd) => new(Family.Gaussian, Checked(sd));

    /// <summary>Negative binomial, with variance m + k·m² about a mean m. The dispersion k, or 1/φ, is a number or an unknown parameter.</summary>
    public static Noise NegativeBinomial(Expr dispersion) => new(Family.Counts, Checked(dispersion));

    internal double LogLikelihood(double seen, double mean, double spread)
    {
        if (!IsCounts)
        {
            var z = (seen - mean) / spread;
            return -0.5 * z * z - Math.Log(spread) - Constants.LogSqrt2Pi;
        }

        if (mean <= 0)
        {
            return seen == 0 ? 0 : double.NegativeInfinity;
        }

        var common = seen * Math.Log(mean) - SpecialFunctions.GammaLn(seen + 1);
        if (NearlyPoisson(seen, mean, spread))
        {
            return common - mean + spread * ((seen - mean) * (seen - mean) - seen) / 2;
        }

        var size = 1 / spread;
        return common + SpecialFunctions.GammaLn(seen + size) - SpecialFunctions.GammaLn(size) + seen * Math.Log(spread) - (seen + size) * Math.Log(1 + spread * mean);
    }

    /// <summary>The log-likelihood's slope, and an estimate of its curvature that is never negative, by the mean and by the spread.</summary>
    internal (double ByMean, double MeanWeight, double BySpread, double SpreadWeight) Score(double seen, double mean, double spread)
    {
        var miss = seen - mean;
        if (!IsCounts)
        {
            var weight = 1 / (spread * spread);
            return (miss * weight, weight, (miss * miss * weight - 1) / spread, 2 * weight);
        }

        if (mean <= 0)
        {
            return default;
        }

        var (size, variance) = (1 / spread, mean * (1 + spread * mean));
        var bySpread = NearlyPoisson(seen, mean, spread)
            ? (miss * miss - seen) / 2
            : size * size * (SpecialFunctions.DiGamma(size) - SpecialFunctions.DiGamma(seen + size) + Math.Log(1 + spread * mean) + miss / (size + mean));
        return (miss / variance, 1 / variance, bySpread, 0.5 * Math.Pow(mean * mean / variance, 2));
    }

    internal double Draw(Random random, double mean, double spread) => IsCounts
        ? Stochastic.Count(random, spread > 0 ? mean * Gamma.Sample(random, 1 / spread, 1 / spread) : mean)
        : Normal.Sample(random, mean, spread);

    /// <summary>The miss in standard deviations.</summary>
    internal double Residual(double seen, double mean, double spread) => seen == mean ? 0 : (seen - mean) / (IsCounts ? Math.Sqrt(mean * (1 + spread * mean)) : spread);

    // Here the exact form loses its digits to cancellation, and its first-order expansion is better.
    private static bool NearlyPoisson(double seen, double mean, double spread) => spread * Math.Max(1, Math.Max(seen, mean)) < 1e-4;

    private static Expr Checked(Expr spread) => spread is Parameter or Constant { Value: > 0 and <= double.MaxValue }
        ? spread
        : throw new ArgumentException($"The noise's spread cannot be {spread}. Give a number above 0, or a Parameter that is among the unknowns.");
}
