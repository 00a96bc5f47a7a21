namespace EpiLib;

/// <summary>Runs a scenario at given values of the unknowns, and reads off what each series measures, with exact derivatives if asked.</summary>
internal sealed class Predictor
{
    private readonly Scenario _scenario;
    private readonly Observed[] _series;
    private readonly Symbol[] _unknowns;
    private readonly Solver _solver;
    private readonly OdeSystem _system;
    private readonly Compiled _read;
    private readonly int _width;

    /// <summary>Each state's formula on day 0, and then those of its derivatives.</summary>
    private readonly Expr[] _start;

    public Predictor(Scenario scenario, Observed[] series, Symbol[] unknowns, Solver solver, bool derivatives)
    {
        (_scenario, _series, _unknowns, _solver, _width) = (scenario, series, unknowns, solver, derivatives ? 1 + unknowns.Length : 1);
        var model = scenario.Model;
        var counted = series.Select(s => s.Into).OfType<Compartment>().Distinct().ToArray();
        var plain = model.System.WithTotals(model, [.. counted.Select(into => (Func<Flow, bool>)(flow => into.Equals(flow.To)))]);
        _system = derivatives ? plain.WithSensitivities(unknowns) : plain;

        Expr[] start = [.. model.Compartments.Concat(counted).Select(c => unknowns.Contains(c) ? c : scenario.Start[model.IndexOf(c)])];
        Expr[] measured = [.. series.Select(s => s.Into is null ? s.Formula : s.Formula * plain.States[model.Compartments.Count + Array.IndexOf(counted, s.Into)])];
        var by = derivatives ? unknowns : [];
        var size = plain.States.Length;
        _start = [.. start, .. by.SelectMany(symbol => Algebra.Derivatives(start, symbol))];
        _read = Compiler.Compile(
            [.. _system.States, .. _system.Parameters, .. unknowns],
            [.. measured, .. by.SelectMany((symbol, j) => plain.Chain(measured, symbol, _system.States[((j + 1) * size)..((j + 2) * size)], _system.Parameters[plain.Parameters.Length + j]))]);
    }

    public static Scenario At(Scenario scenario, IReadOnlyList<Symbol> unknowns, IReadOnlyList<double> values)
    {
        for (var i = 0; i < values.Count; i++)
        {
            scenario = scenario.Assign(unknowns[i], values[i]);
        }

        return scenario;
    }

    /// <exception cref="ArithmeticException">The model cannot be run at these values.</exception>
    public Prediction Run(double[] values, int days)
    {
        var scenario = At(_scenario, _unknowns, values);
        var (start, initial) = (new double[_start.Length], (Func<Symbol, double>)scenario.Initial);
        for (var i = 0; i < start.Length; i++)
        {
            start[i] = Algebra.Evaluate(_start[i], initial);
            if (i < scenario.Start.Length && start[i] is not (>= 0 and <= double.MaxValue))
            {
                throw new ArithmeticException(Invariant($"{_system.States[i].Name} would start at {start[i]:G4}. Narrow the bounds, so that it cannot."));
            }
        }

        var schedules = _width == 1 ? scenario.Schedules(days) : [.. scenario.Schedules(days), .. _unknowns.Select(scenario.Factor)];
        var run = new Integration(scenario.Model, _system, start, schedules, days);
        double[] inputs = [.. start, .. new double[schedules.Length], .. values];
        var (row, table) = (new double[_series.Length * _width], new double[(days + 1) * _series.Length * _width]);
        _solver.Run(run, day =>
        {
            start.CopyTo(inputs, 0);
            run.Parameters(day, inputs.AsSpan(start.Length));
            _read(inputs, row);
            row.CopyTo(table, day * row.Length);
        });
        return new(_series, table, row.Length);
    }
}

/// <summary>What each series measures on each day of one run.</summary>
internal readonly struct Prediction(Observed[] series, double[] table, int width)
{
    /// <summary>The mean of a series on a day; or, for <paramref name="unknown"/> 0 or more, its derivative by that unknown.</summary>
    public double At(int index, int day, int unknown = -1)
    {
        var (cell, period) = (day * width + (unknown + 1) * series.Length + index, series[index].Period);
        return period == 0 ? table[cell] : table[cell] - table[cell - period * width];
    }
}
