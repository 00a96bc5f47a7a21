using MathNet.Numerics.Distributions;

namespace EpiLib;

/// <summary>
/// A mixture of Student distributions that imitates a cloud of draws. Two more parts keep its tails heavier than the
/// posterior's: one wide in every direction, and one long in the direction of the most skewed coordinate.
/// </summary>
internal sealed class Mixture
{
    private const double Freedom = 10;
    private const double WideShare = 0.04;
    private const double LongShare = 0.08;
    private const int MostParts = 3;

    private readonly Ellipsoid[] _parts;
    private readonly double[] _shares;

    private Mixture(Ellipsoid[] parts, double[] shares) => (_parts, _shares) = (parts, shares);

    /// <summary>Fits by expectation-maximisation, from slices across the coordinate that is most skewed.</summary>
    public static Mixture Fit(double[][] points, Ellipsoid whole)
    {
        var size = whole.Centre.Length;
        var count = Math.Clamp(points.Length / (50 * size), 1, MostParts);
        var axis = Enumerable.Range(0, size).MaxBy(i => Math.Abs(points.Average(p => Math.Pow(p[i] - whole.Centre[i], 3))) / Math.Pow(whole.Covariance[i, i], 1.5));
        points = [.. points.OrderBy(point => point[axis])];
        double[][] weights = [.. Enumerable.Range(0, count).Select(part => points.Select((_, n) => n * count / points.Length == part ? 1.0 : 0).ToArray())];
        for (var round = 0; ; round++)
        {
            var fitted = new Mixture(
                Array.ConvertAll(weights, own => Ellipsoid.Of(points, own, whole.Covariance, guessWeight: 1)),
                Array.ConvertAll(weights, own => (1 - WideShare - LongShare) * own.Sum() / points.Length));
            if (round == 6)
            {
                var along = whole.Covariance.Column(axis);
                var stretched = whole.Covariance + 10 / along[axis] * along.OuterProduct(along);
                return new([.. fitted._parts, new(whole.Centre, 3 * whole.Covariance), new(whole.Centre, stretched)], [.. fitted._shares, WideShare, LongShare]);
            }

            for (var n = 0; n < points.Length; n++)
            {
                var total = 1e-300;
                for (var part = 0; part < count; part++)
                {
                    total += weights[part][n] = fitted.Density(part, points[n]);
                }

                for (var part = 0; part < count; part++)
                {
                    weights[part][n] /= total;
                }
            }
        }
    }

    public double[] Draw(Random random)
    {
        var part = _parts[Categorical.Sample(random, _shares)];
        return part.Near(part.Centre, Math.Sqrt(Freedom / Gamma.Sample(random, Freedom / 2, 0.5)), random);
    }

    /// <summary>Up to a constant.</summary>
    public double LogDensity(double[] point)
    {
        var total = 0.0;
        for (var part = 0; part < _parts.Length; part++)
        {
            total += Density(part, point);
        }

        return Math.Log(total);
    }

    private double Density(int part, double[] point) => _shares[part] * Math.Exp(
        _parts[0].LogVolume - _parts[part].LogVolume - (Freedom + point.Length) / 2 * Math.Log(1 + _parts[part].Distance(point) / Freedom));
}
