namespace EpiLib;

/// <summary>The embedded Runge-Kutta 5(4) pair of Dormand and Prince (1980), with the usual step-size control.</summary>
internal sealed class DormandPrince(Integration run, double tolerance)
{
    private const int MostStepsInADay = 100_000;

    // A compartment below this share of everyone is controlled as if it were that size. It is tiny because an outbreak
    // grows from one person in millions, and a relative error made then is carried to the peak.
    private const double SmallestShare = 1e-20;

    private static readonly double[] Times = [0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1];

    private static readonly double[][] Weights =
    [
        [],
        [1.0 / 5],
        [3.0 / 40, 9.0 / 40],
        [44.0 / 45, -56.0 / 15, 32.0 / 9],
        [19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729],
        [9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656],
        [35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84],
    ];

    private static readonly double[] ErrorWeights = [71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40];

    private readonly Compiled _equations = run.Model.Code(Equations);
    private readonly double[] _inputs = new double[run.State.Length + run.Model.Parameters.Count];
    private readonly double[][] _slopes = [.. Times.Select(_ => new double[run.State.Length])];
    private readonly double _smallest = SmallestShare * Math.Max(run.State.Sum(), 1);
    private double _step = 0.1;

    public void Advance(double from, double to)
    {
        var time = from;
        Stage(0, time, 0);
        for (var tries = 0; time < to; tries++)
        {
            if (tries == MostStepsInADay || time + _step == time)
            {
                throw new ArithmeticException(Invariant(
                    $"The solver cannot get past day {time:G6}: its step fell to {_step:G2} days. The model blows up there, or a rate is undefined or extremely fast. Check the rates, and list any jump in its Schedule."));
            }

            var last = _step >= to - time;
            var h = last ? to - time : _step;
            for (var stage = 1; stage < Times.Length; stage++)
            {
                Stage(stage, time, h);
            }

            var error = Error(h);
            var proposed = h * (double.IsNaN(error) ? 0.2 : Math.Clamp(0.9 * Math.Pow(error, -0.2), 0.2, 5));
            if (error <= 1)
            {
                // The last stage is taken at the new state, so it is also the first stage of the next step.
                _inputs.AsSpan(0, run.State.Length).CopyTo(run.State);
                (_slopes[0], _slopes[^1]) = (_slopes[^1], _slopes[0]);
                time = last ? to : time + h;
            }

            // A step cut short by a stop says nothing against the longer one.
            _step = error <= 1 && last ? Math.Max(_step, proposed) : proposed;
        }
    }

    private static Compiled Equations(Model model) => Compiler.Compile([.. model.Compartments, .. model.Parameters], model.Equations);

    private void Stage(int stage, double time, double h)
    {
        for (var i = 0; i < run.State.Length; i++)
        {
            _inputs[i] = run.State[i] + h * Combine(Weights[stage], i);
        }

        if (stage == 0 || run.ParametersChange)
        {
            run.Parameters(time + Times[stage] * h, _inputs.AsSpan(run.State.Length));
        }

        _equations(_inputs, _slopes[stage]);
    }

    /// <summary>The largest error of the step just tried, as a multiple of what is allowed.</summary>
    private double Error(double h)
    {
        var worst = 0.0;
        for (var i = 0; i < run.State.Length; i++)
        {
            var size = Math.Max(_smallest, Math.Max(Math.Abs(run.State[i]), Math.Abs(_inputs[i])));
            worst = Math.Max(worst, Math.Abs(h * Combine(ErrorWeights, i)) / (tolerance * size));
        }

        return worst;
    }

    private double Combine(double[] weights, int compartment)
    {
        var sum = 0.0;
        for (var j = 0; j < weights.Length; j++)
        {
            sum += weights[j] * _slopes[j][compartment];
        }

        return sum;
    }
}
