namespace EpiKit.Cli;

/// <summary>Chooses how to draw a value across a sweep's runs, from the shape of its parameters.</summary>
internal sealed class ComparisonPlots
{
    private const int MostLines = 7, MostLabels = 30;

    private readonly RunState[] _runs;
    private readonly string[] _names;
    private readonly int[] _varied;

    /// <summary>The numeric parameter with the most values, if there is one.</summary>
    private readonly int? _axis;

    public ComparisonPlots(Summary summary)
    {
        (_runs, _names, _varied) = ([.. summary.Runs.Where(run => run.Results is not null)], summary.Plan.Sets.Names, summary.Plan.Varied());
        _axis = _varied.Where(i => _runs.All(run => IsNumber(run, i)) && Levels(i) > 1).OrderByDescending(Levels).Cast<int?>().FirstOrDefault();
    }

    public string Caption => _axis is { } axis
        ? $"Each value against {_names[axis]}" + (Others.Length == 0 ? "." : HasLines ? $", with a line for each {Names(Others)}." : $", with a dot for each {Names(Others)}.")
        : _runs.Length <= MostLabels ? $"Each value by {Varied}." : "Each value over the runs, from the lowest to the highest.";

    /// <summary>The names of the parameters that vary.</summary>
    public string Varied => Names(_varied);

    private int[] Others => [.. _varied.Where(i => i != _axis)];

    private bool HasLines => _runs.GroupBy(run => Label(run, Others)).ToArray() is { Length: <= MostLines } lines && lines.All(line => line.Count() > 1);

    /// <summary>A run's values of the parameters that vary.</summary>
    public string Label(RunState run) => Label(run, _varied);

    public Plot Of(string key)
    {
        var runs = _runs.Where(run => run.Value(key) is not null).ToArray();
        double Y(RunState run) => run.Value(key)!.Value;
        var plot = _axis is { } axis ? Against(axis, key, runs, Y)
            : _runs.Length <= MostLabels ? Plot.Of(Varied, key).Points(key, runs.Select(AsCategory), runs.Select(Y))
            : Plot.Of("Rank of the run", key).Points(key, Enumerable.Range(1, runs.Length), runs.Select(Y).Order());
        return SpansDecades(runs.Select(Y)) ? plot.LogY() : plot;
    }

    private static bool SpansDecades(IEnumerable<double> values) => values.Min() > 0 && values.Max() >= 1000 * values.Min();

    private Plot Against(int axis, string key, RunState[] runs, Func<RunState, double> y)
    {
        double X(RunState run) => Summary.Number(run.Set[axis])!.Value;
        var (axes, others) = (Plot.Of(_names[axis], key), Others);

        // Lines come from all the runs, so that each keeps its colour in a panel where another has no values.
        var plot = others.Length > 0 && HasLines
            ? _runs.GroupBy(run => Label(run, others)).Aggregate(axes, (drawn, line) =>
                drawn.Line(line.Key, line.OrderBy(X).Select(X), line.OrderBy(X).Select(run => run.Value(key) ?? double.NaN)))
            : axes.Points(key, runs.Select(X), runs.Select(y));
        return _runs.Length < 100 && SpansDecades(runs.Select(X)) ? plot.LogX() : plot;
    }

    // A word joiner stops Plotly from reading a code such as 4314902 as a number.
    private string AsCategory(RunState run) => "\u2060" + Label(run);

    private bool IsNumber(RunState run, int i) => Summary.Number(run.Set[i]) is not null
        && run.Results!.Parameters.GetValueOrDefault(_names[i]).ValueKind == System.Text.Json.JsonValueKind.Number;

    private int Levels(int i) => _runs.DistinctBy(run => run.Set[i]).Count();

    private string Names(int[] columns) => string.Join(" and ", columns.Select(i => _names[i]));

    private string Label(RunState run, int[] columns) => string.Join(", ", columns.Select(i => PaperPage.Shared(_names[i], run.Set[i])));
}
