using System.Runtime.CompilerServices;

namespace EpiLib;

/// <summary>The embedded Runge-Kutta 5(4) pair of Dormand and Prince (1980), with the usual step-size control.</summary>
internal sealed class DormandPrince(Integration run, double tolerance)
{
    private const int MostStepsInADay = 10_000;

    // A compartment below this share of everyone is controlled as if it were that size. It is tiny because an outbreak
    // grows from one person in millions, and a relative error made then is carried to the peak.
    private const double SmallestShare = 1e-20;

    private readonly Compiled _equations = run.System.Code(Equations);
    private readonly double[] _inputs = new double[run.State.Length + run.System.Parameters.Length];
    private readonly double[][] _k = [.. Enumerable.Range(0, 7).Select(_ => new double[run.State.Length])];
    private readonly double _smallest = SmallestShare * Math.Max(run.State.Take(run.System.Counts).Sum(), 1);
    private double _step = 0.1;
    private int _jumps;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(double from, double to)
    {
        // The last stage of a step is taken at its end, so it is also the first of the next, unless a parameter has jumped.
        if (_jumps != run.Jumps)
        {
            _jumps = run.Jumps;
            run.State.CopyTo(_inputs, 0);
            run.Parameters(from, _inputs.AsSpan(run.State.Length));
            _equations(_inputs, _k[0]);
        }

        var time = from;
        for (var tries = 0; time < to; tries++)
        {
            if (tries == MostStepsInADay || time + _step == time)
            {
                throw new ArithmeticException(Invariant(
                    $"The solver cannot get past day {time:G6}: its step fell to {_step:G2} days. The model blows up there, or a rate is undefined or extremely fast. Check the rates, and list any jump in its Schedule."));
            }

            var last = _step >= to - time;
            var h = last ? to - time : _step;
            var error = Try(time, h);
            if (error <= 1)
            {
                _inputs.AsSpan(0, run.State.Length).CopyTo(run.State);
                (_k[0], _k[6]) = (_k[6], _k[0]);
                time = last ? to : time + h;
            }

            // A step cut short by a stop says nothing against the longer one, and none is longer than a day.
            if (!(error <= 1 && last && _step >= 1))
            {
                var proposed = h * (double.IsNaN(error) ? 0.2 : Math.Clamp(0.9 * Math.Pow(error, -0.2), 0.2, 5));
                _step = error <= 1 && last ? Math.Max(_step, proposed) : proposed;
            }
        }
    }

    private static Compiled Equations(OdeSystem system) => Compiler.Compile([.. system.States, .. system.Parameters], system.Equations);

    /// <summary>Takes a step into the inputs, and returns its largest error as a multiple of what is allowed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Try(double time, double h)
    {
        var (x, y) = (run.State, _inputs);
        var (k1, k2, k3, k4, k5, k6, k7) = (_k[0], _k[1], _k[2], _k[3], _k[4], _k[5], _k[6]);
        for (var i = 0; i < x.Length; i++)
        {
            y[i] = x[i] + h / 5 * k1[i];
        }

        Slopes(time + h / 5, k2);
        for (var i = 0; i < x.Length; i++)
        {
            y[i] = x[i] + h * (3.0 / 40 * k1[i] + 9.0 / 40 * k2[i]);
        }

        Slopes(time + 0.3 * h, k3);
        for (var i = 0; i < x.Length; i++)
        {
            y[i] = x[i] + h * (44.0 / 45 * k1[i] - 56.0 / 15 * k2[i] + 32.0 / 9 * k3[i]);
        }

        Slopes(time + 0.8 * h, k4);
        for (var i = 0; i < x.Length; i++)
        {
            y[i] = x[i] + h * (19372.0 / 6561 * k1[i] - 25360.0 / 2187 * k2[i] + 64448.0 / 6561 * k3[i] - 212.0 / 729 * k4[i]);
        }

        Slopes(time + 8.0 / 9 * h, k5);
        for (var i = 0; i < x.Length; i++)
        {
            y[i] = x[i] + h * (9017.0 / 3168 * k1[i] - 355.0 / 33 * k2[i] + 46732.0 / 5247 * k3[i] + 49.0 / 176 * k4[i] - 5103.0 / 18656 * k5[i]);
        }

        Slopes(time + h, k6);
        for (var i = 0; i < x.Length; i++)
        {
            y[i] = x[i] + h * (35.0 / 384 * k1[i] + 500.0 / 1113 * k3[i] + 125.0 / 192 * k4[i] - 2187.0 / 6784 * k5[i] + 11.0 / 84 * k6[i]);
        }

        Slopes(time + h, k7);
        var worst = 0.0;
        for (var i = 0; i < run.System.Counts; i++)
        {
            var error = 71.0 / 57600 * k1[i] - 71.0 / 16695 * k3[i] + 71.0 / 1920 * k4[i] - 17253.0 / 339200 * k5[i] + 22.0 / 525 * k6[i] - 1.0 / 40 * k7[i];
            worst = Math.Max(worst, Math.Abs(error) / Math.Max(_smallest, Math.Max(Math.Abs(x[i]), Math.Abs(y[i]))));
        }

        return worst * h / tolerance;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Slopes(double time, double[] slopes)
    {
        if (run.ParametersChange)
        {
            run.Parameters(time, _inputs.AsSpan(run.State.Length));
        }

        _equations(_inputs, slopes);
    }
}
