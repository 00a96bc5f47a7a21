namespace EpiLib;

/// <summary>Carries the state across an interval in which no parameter jumps.</summary>
internal delegate void Advance(double from, double to);

/// <summary>One run in progress: its state, its parameters between two jumps, and the checks that all solvers share.</summary>
internal sealed class Integration
{
    // Rounding may leave an emptied compartment this far below zero, as a share of everyone.
    private const double Slack = 1e-9;
    private const int MostDays = 1_000_000;

    private readonly int _days;
    private readonly int _compartments;
    private readonly Schedule[] _schedules;
    private readonly int[] _changing = [];
    private readonly double[] _jumps = [0, double.PositiveInfinity];
    private readonly double[] _parameters;
    private readonly double[] _inputs;
    private readonly double[] _rates;
    private double _lastInstant;

    public Integration(Scenario scenario, int days)
        : this(scenario.Model, scenario.Model.System, scenario.People(), scenario.Schedules(days), days)
    {
    }

    public Integration(Model model, OdeSystem system, double[] start, Schedule[] schedules, int days)
    {
        (Model, System, State, _schedules, _compartments) = (model, system, start, schedules, model.Compartments.Count);
        _days = days is >= 0 and <= MostDays ? days : throw new ArgumentException(Invariant($"A run cannot last {days} days. Give 0 to {MostDays:N0}."));
        if (!Array.TrueForAll(schedules, schedule => schedule.IsConstant))
        {
            _changing = [.. Enumerable.Range(0, schedules.Length).Where(i => schedules[i].ChangesBetweenJumps)];
            _jumps = [0, .. schedules.SelectMany(s => s.Jumps).Where(day => day > 0).Distinct().Order(), double.PositiveInfinity];
        }

        (_parameters, _inputs, _rates) = (new double[schedules.Length], new double[_compartments + schedules.Length], new double[model.Flows.Count]);
    }

    public Model Model { get; }

    public OdeSystem System { get; }

    public double[] State { get; }

    /// <summary>Whether a parameter changes between jumps, so that each stage of a step needs fresh values.</summary>
    public bool ParametersChange => _changing.Length > 0;

    /// <summary>How many times the parameters have jumped: what was worked out from them holds until this changes.</summary>
    public int Jumps { get; private set; }

    /// <summary>Advances to the last day, stopping at each jump and each whole day, and tells <paramref name="reached"/> of each day.</summary>
    public void Complete(Advance advance, string remedy, Action<int> reached)
    {
        var time = 0.0;
        Jump(time);
        reached(0);
        for (var day = 1; day <= _days; day++)
        {
            while (time < day)
            {
                var jumps = time == _jumps[Jumps];
                if (jumps)
                {
                    Jump(time);
                }

                var stop = Math.Min(day, _jumps[Jumps]);
                _lastInstant = Math.BitDecrement(stop);
                if (time == 0 || jumps || ParametersChange)
                {
                    Rates(time);
                }

                advance(time, stop);
                CheckState(time = stop, remedy);
            }

            reached(day);
        }
    }

    /// <summary>Writes the parameters' values at a time. At the interval's end they are still those from before the jump.</summary>
    public void Parameters(double time, Span<double> values)
    {
        foreach (var i in _changing)
        {
            _parameters[i] = Value(i, Math.Min(time, _lastInstant));
        }

        _parameters.CopyTo(values);
    }

    /// <summary>The rate of each flow now, checked to be possible. The array is reused.</summary>
    public double[] Rates(double time)
    {
        for (var i = 0; i < _compartments; i++)
        {
            _inputs[i] = State[i] > 0 ? State[i] : 0;
        }

        Parameters(time, _inputs.AsSpan(_compartments));
        Model.FlowRates(_inputs, _rates);
        for (var i = 0; i < _rates.Length; i++)
        {
            if (_rates[i] is not (>= 0 and <= double.MaxValue))
            {
                throw new ArithmeticException(Invariant(
                    $"The flow {Model.Flows[i]} has the rate {_rates[i]:G4} on day {time:G6}. A rate must be finite and 0 or more: check the values in {Model.Flows[i].Rate}."));
            }
        }

        return _rates;
    }

    private void Jump(double time)
    {
        Jumps++;
        for (var i = 0; i < _parameters.Length; i++)
        {
            _parameters[i] = Value(i, time);
        }
    }

    private void CheckState(double time, string remedy)
    {
        for (var i = 0; i < _compartments; i++)
        {
            if (State[i] is not (>= 0 and <= double.MaxValue) && !(double.IsFinite(State[i]) && State[i] >= -Slack * State.Take(_compartments).Sum(Math.Abs)))
            {
                throw new ArithmeticException(Invariant($"{Model.Compartments[i].Name} reached {State[i]:G4} people by day {time:G6}. {remedy}"));
            }
        }
    }

    private double Value(int parameter, double time) => _schedules[parameter].At(time) is var value && double.IsFinite(value)
        ? value
        : throw new ArithmeticException(Invariant($"{System.Parameters[parameter].Name} is {value} on day {time:G6}. Give it a finite value."));
}
