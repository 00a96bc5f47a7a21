using MathNet.Numerics;
using MathNet.Numerics.Interpolation;
using MathNet.Numerics.LinearAlgebra;

namespace EpiLib;

/// <summary>
/// The coordinates in which the default sampler works. They are logits of the places, so there are no walls; and each is
/// measured from the posterior's crest at the current value of the least certain unknown, so the thin, curved ridge that
/// such an unknown makes becomes straight. A shear keeps volumes, so the density needs no correction for it.
/// </summary>
internal sealed class Ridge
{
    // The crest is followed until the log-density has fallen this far.
    private const double Depth = 12;
    private const int MostKnots = 20;

    private readonly int _axis;
    private readonly double _first;
    private readonly double _last;
    private readonly CubicSpline[] _crest;

    public Ridge(Func<double[], Local?> expand, Summit mode)
    {
        var shrink = CreateMatrix.DenseOfDiagonalArray(Array.ConvertAll(mode.Places, place => place * (1 - place)));
        var precision = shrink * mode.Local.Curvature * shrink;
        var variances = precision.Inverse().Diagonal();
        _axis = variances.MaximumIndex();

        var (centre, width) = (Logits(mode.Places), Math.Sqrt(variances[_axis]));
        double[][] knots = [.. Follow(expand, mode, -width / 2).Reverse(), centre, .. Follow(expand, mode, width / 2)];
        double[] along = [.. knots.Select(knot => knot[_axis])];
        (_first, _last) = (along[0], along[^1]);
        _crest = [.. centre.Select((value, i) => knots.Length > 1
            ? CubicSpline.InterpolateNaturalSorted(along, [.. knots.Select(knot => knot[i])])
            : CubicSpline.InterpolateNaturalSorted([0, 1], [value, value]))];

        // Along a straight ridge the axis is independent of the rest, which keep their covariance given the axis.
        precision.ClearRow(_axis);
        precision.ClearColumn(_axis);
        precision[_axis, _axis] = 1 / variances[_axis];
        Guess = new([.. centre.Select((value, i) => i == _axis ? value : 0)], precision.Inverse());
    }

    /// <summary>The normal approximation to the posterior in these coordinates.</summary>
    public Ellipsoid Guess { get; }

    public double[] Places(double[] point)
    {
        var (along, places) = (Math.Clamp(point[_axis], _first, _last), new double[point.Length]);
        for (var i = 0; i < places.Length; i++)
        {
            places[i] = SpecialFunctions.Logistic(i == _axis ? point[i] : point[i] + _crest[i].Interpolate(along));
        }

        return places;
    }

    private static double[] Logits(double[] places) => Array.ConvertAll(places, SpecialFunctions.Logit);

    private IEnumerable<double[]> Follow(Func<double[], Local?> expand, Summit mode, double step)
    {
        var (here, drift) = (Logits(mode.Places), new double[mode.Places.Length]);
        drift[_axis] = step;
        for (var knot = 0; knot < MostKnots; knot++)
        {
            if (Climber.Climb(expand, [.. here.Zip(drift, (value, change) => SpecialFunctions.Logistic(value + change))], _axis) is not { Converged: true } summit)
            {
                yield break;
            }

            var there = Logits(summit.Places);
            (here, drift) = (there, [.. there.Zip(here, (to, from) => 1.1 * (to - from))]);
            yield return here;
            if (mode.Local.Value - summit.Local.Value > Depth)
            {
                yield break;
            }
        }
    }
}
