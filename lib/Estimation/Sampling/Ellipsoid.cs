using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace EpiLib;

/// <summary>A centre and a covariance: the shape of a multivariate normal or Student distribution.</summary>
internal sealed class Ellipsoid
{
    private readonly double[,] _root;
    private readonly double[,] _inverseRoot;

    public Ellipsoid(double[] centre, Matrix<double> covariance)
    {
        var root = ((covariance + covariance.Transpose()) / 2 + CreateMatrix.DenseOfDiagonalVector(covariance.Diagonal() * 1e-10 + 1e-30)).Cholesky().Factor;
        (Centre, Covariance, _root, _inverseRoot) = (centre, covariance, root.ToArray(), root.Inverse().ToArray());
        LogVolume = root.Diagonal().Sum(Math.Log);
    }

    public double[] Centre { get; }

    public Matrix<double> Covariance { get; }

    public double LogVolume { get; }

    /// <summary>The weighted mean and covariance of points, the latter drawn towards a guess as if by some more points.</summary>
    public static Ellipsoid Of(double[][] points, double[] weights, Matrix<double> guess, double guessWeight)
    {
        var (size, total) = (points[0].Length, weights.Sum() + 1e-300);
        var (centre, scatter) = (new double[size], new double[size * size]);
        for (var n = 0; n < points.Length; n++)
        {
            for (var i = 0; i < size; i++)
            {
                centre[i] += weights[n] / total * points[n][i];
            }
        }

        for (var n = 0; n < points.Length; n++)
        {
            for (var i = 0; i < size; i++)
            {
                for (var j = 0; j <= i; j++)
                {
                    scatter[j * size + i] = scatter[i * size + j] += weights[n] * (points[n][i] - centre[i]) * (points[n][j] - centre[j]);
                }
            }
        }

        return new(centre, (CreateMatrix.Dense(size, size, scatter) + guessWeight * guess) / (total + guessWeight));
    }

    /// <summary>A point drawn normally about another, with this covariance times the square of a scale.</summary>
    public double[] Near(double[] origin, double scale, Random random)
    {
        double[] point = [.. origin];
        for (var j = 0; j < point.Length; j++)
        {
            var z = scale * Normal.Sample(random, 0, 1);
            for (var i = j; i < point.Length; i++)
            {
                point[i] += _root[i, j] * z;
            }
        }

        return point;
    }

    /// <summary>The squared Mahalanobis distance of a point from the centre.</summary>
    public double Distance(double[] point)
    {
        var sum = 0.0;
        for (var i = 0; i < point.Length; i++)
        {
            var z = 0.0;
            for (var j = 0; j <= i; j++)
            {
                z += _inverseRoot[i, j] * (point[j] - Centre[j]);
            }

            sum += z * z;
        }

        return sum;
    }
}
