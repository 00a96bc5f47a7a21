using System.Runtime.CompilerServices;

namespace EpiLib;

/// <summary>
/// Euler and RK4. A whole step is built as one formula and compiled, so its stages never leave the processor's registers.
/// The code's inputs are the state, the step length, and the parameters at the start, middle and end of the step.
/// </summary>
internal sealed class FixedStep(Integration run, Func<OdeSystem, Compiled> scheme, double longest)
{
    private readonly Compiled _step = run.System.Code(scheme);
    private readonly double[] _inputs = [.. run.State, .. new double[1 + 3 * run.System.Parameters.Length]];
    private int _jumps;

    /// <summary>The rates of change in a state, at the start (0), the middle (1) or the end (2) of a step.</summary>
    public delegate Expr[] Slopes(Expr[] state, int instant);

    public static Compiled Euler(OdeSystem system) => Compile(system, (f, x, h) => Along(x, h, f(x, 0)));

    public static Compiled Rk4(OdeSystem system) => Compile(system, Rk4Step);

    /// <summary>The state after one classical Runge-Kutta step of length <paramref name="h"/>, as formulas.</summary>
    public static Expr[] Rk4Step(Slopes f, Expr[] x, Expr h)
    {
        var k1 = f(x, 0);
        var k2 = f(Along(x, h * 0.5, k1), 1);
        var k3 = f(Along(x, h * 0.5, k2), 1);
        var k4 = f(Along(x, h, k3), 2);
        return Along(x, h * (1.0 / 6), [.. x.Select((_, i) => k1[i] + 2 * (k2[i] + k3[i]) + k4[i])]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(double from, double to)
    {
        var (inputs, state, parameters) = (_inputs, run.State, run.System.Parameters.Length);
        var steps = Math.Max(1, (int)Math.Ceiling((to - from) / longest - 1e-9));
        var h = inputs[state.Length] = (to - from) / steps;
        for (var i = 0; i < steps; i++)
        {
            if (_jumps != run.Jumps || run.ParametersChange)
            {
                _jumps = run.Jumps;
                for (var instant = 0; instant < 3; instant++)
                {
                    run.Parameters(from + (i + instant * 0.5) * h, inputs.AsSpan(state.Length + 1 + instant * parameters));
                }
            }

            _step(inputs, inputs);
        }

        for (var i = 0; i < state.Length; i++)
        {
            state[i] = inputs[i];
        }
    }

    private static Expr[] Along(Expr[] x, Expr h, Expr[] slopes) => [.. x.Select((value, i) => value + h * slopes[i])];

    private static Compiled Compile(OdeSystem system, Func<Slopes, Expr[], Expr, Expr[]> step)
    {
        var h = new Auxiliary("h");
        var values = Enumerable.Range(0, 3)
            .Select(instant => system.Parameters.Select((_, i) => new Auxiliary(Invariant($"at{instant}_{i}"))).ToArray()).ToArray();
        Symbol[] symbols = [.. system.States, .. system.Parameters];
        var next = step(
            (state, instant) => Algebra.Substitute(system.Equations, symbols.Zip(state.Concat(values[instant])).ToDictionary()),
            [.. system.States],
            h);
        return Compiler.Compile([.. system.States, h, .. values.SelectMany(v => v)], next);
    }
}
