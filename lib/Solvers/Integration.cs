namespace EpiLib;

/// <summary>One run in progress: its state, its parameters between two jumps, and the checks that all solvers share.</summary>
internal sealed class Integration
{
    // Rounding may leave an emptied compartment this far below zero, as a share of everyone.
    private const double Slack = 1e-9;

    private readonly Schedule[] _schedules;
    private readonly int[] _changing;
    private readonly double[] _jumps;
    private readonly double[] _parameters;
    private readonly double[] _inputs;
    private readonly double[] _rates;
    private readonly Compiled _flowRates;
    private int _nextJump;
    private double _lastInstant;

    public Integration(Scenario scenario, int days)
    {
        Model = scenario.Model;
        State = [.. scenario.Start];
        _schedules = scenario.Schedules(days);
        _changing = [.. Enumerable.Range(0, _schedules.Length).Where(i => _schedules[i].ChangesBetweenJumps)];
        _jumps = [0, .. _schedules.SelectMany(s => s.Jumps).Where(day => day > 0).Distinct().Order(), double.PositiveInfinity];
        _parameters = new double[_schedules.Length];
        _inputs = new double[State.Length + _parameters.Length];
        _rates = new double[Model.Flows.Count];
        _flowRates = Model.Code(FlowRates);
    }

    public Model Model { get; }

    public double[] State { get; }

    /// <summary>Whether a parameter changes between jumps, so that each stage of a step needs fresh values.</summary>
    public bool ParametersChange => _changing.Length > 0;

    /// <summary>Begins an interval at <paramref name="time"/>, and returns its end: the next jump, or else <paramref name="limit"/>.</summary>
    public double Enter(double time, double limit)
    {
        var jumped = time == _jumps[_nextJump];
        if (jumped)
        {
            _nextJump++;
            for (var i = 0; i < _parameters.Length; i++)
            {
                _parameters[i] = Value(i, time);
            }
        }

        var stop = Math.Min(limit, _jumps[_nextJump]);
        _lastInstant = Math.BitDecrement(stop);
        if (jumped || ParametersChange)
        {
            CheckRates(time);
        }

        return stop;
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

    public void CheckState(double time, string remedy)
    {
        var floor = Floor();
        for (var i = 0; i < State.Length; i++)
        {
            if (!double.IsFinite(State[i]) || State[i] < floor)
            {
                throw new ArithmeticException(Invariant($"{Model.Compartments[i].Name} reached {State[i]:G4} people by day {time:G6}. {remedy}"));
            }
        }
    }

    private static Compiled FlowRates(Model model) =>
        Compiler.Compile([.. model.Compartments, .. model.Parameters], model.Flows.Select(flow => flow.Rate));

    private double Floor()
    {
        var total = 0.0;
        foreach (var people in State)
        {
            total += Math.Abs(people);
        }

        return -Slack * total;
    }

    private double Value(int parameter, double time) => _schedules[parameter].At(time) is var value && double.IsFinite(value)
        ? value
        : throw new ArithmeticException(Invariant($"{Model.Parameters[parameter].Name} is {value} on day {time:G6}. Give it a finite value."));

    private void CheckRates(double time)
    {
        for (var i = 0; i < State.Length; i++)
        {
            _inputs[i] = Math.Max(State[i], 0);
        }

        Parameters(time, _inputs.AsSpan(State.Length));
        _flowRates(_inputs, _rates);
        for (var i = 0; i < _rates.Length; i++)
        {
            if (!double.IsFinite(_rates[i]) || _rates[i] < 0)
            {
                throw new ArithmeticException(Invariant(
                    $"The flow {Model.Flows[i]} has the rate {_rates[i]:G4} on day {time:G6}. A rate must be finite and 0 or more: check the values in {Model.Flows[i].Rate}."));
            }
        }
    }
}
