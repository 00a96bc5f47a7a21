using MathNet.Numerics.LinearAlgebra;

namespace EpiLib;

/// <summary>Where a search ended.</summary>
internal sealed record Summit(double[] Places, Local Local, bool Converged);

/// <summary>Maximises a log-likelihood in the unit box, by Fisher scoring with Levenberg-Marquardt damping.</summary>
internal static class Climber
{
    private const int MostSteps = 400;

    // In units of log-likelihood, where a difference begins to matter at about 1.
    private const double Tolerance = 1e-8;
    private const double Indifference = 1e-3;

    /// <summary>Climbs from a start, leaving one unknown where it is if <paramref name="held"/> says so. Null if the start is impossible.</summary>
    public static Summit? Climb(Func<double[], Local?> expand, double[] start, int held = -1)
    {
        var (places, damping) = (start, 1e-3);
        if (expand(places) is not { } here)
        {
            return null;
        }

        for (var steps = 0; ; steps++)
        {
            var hoped = Gain(here, Step(here, places, held, 1e-12));
            if (hoped < Tolerance || steps == MostSteps || damping > 1e8)
            {
                // The solver's own error can stop a search just short of the top.
                return new(places, here, hoped < Indifference);
            }

            var step = Step(here, places, held, damping);
            double[] trial = [.. places.Select((place, i) => Math.Clamp(place + step[i], 0, 1))];
            if (expand(trial) is { } there && there.Value > here.Value)
            {
                var ratio = (there.Value - here.Value) / Gain(here, CreateVector.Dense(trial) - CreateVector.Dense(places));
                damping = Math.Max(1e-12, damping * (ratio > 0.75 ? 0.1 : ratio > 0.25 ? 0.5 : 2));
                (places, here) = (trial, there);
            }
            else
            {
                damping = Math.Max(1e-9, damping * 6);
            }
        }
    }

    private static double Gain(Local here, Vector<double> step) => here.Slope * step - step * here.Curvature * step / 2;

    /// <summary>The damped Newton step, in the unknowns that are not held and not pressing on a bound.</summary>
    private static Vector<double> Step(Local here, double[] places, int held, double damping)
    {
        bool Presses(int i, double push) => (places[i] <= 0 && push < 0) || (places[i] >= 1 && push > 0);
        var free = Enumerable.Range(0, places.Length).Where(i => i != held && !Presses(i, here.Slope[i])).ToArray();
        while (true)
        {
            var step = CreateVector.Dense<double>(places.Length);
            if (free.Length == 0)
            {
                return step;
            }

            // Scaled to a unit diagonal. The added 1e-6 is nothing over a box of width 1, and keeps a flat direction solvable.
            var scale = Array.ConvertAll(free, i => 1 / Math.Sqrt(here.Curvature[i, i] + 1e-6));
            var matrix = CreateMatrix.Dense<double>(free.Length, free.Length, (a, b) => a == b ? 1 + damping : here.Curvature[free[a], free[b]] * scale[a] * scale[b]);
            var solved = matrix.Solve(CreateVector.Dense<double>(free.Length, a => here.Slope[free[a]] * scale[a]));
            foreach (var (a, i) in free.Index())
            {
                step[i] = solved[a] * scale[a];
            }

            if (!free.Any(i => Presses(i, step[i])))
            {
                return step;
            }

            free = [.. free.Where(i => !Presses(i, step[i]))];
        }
    }
}
