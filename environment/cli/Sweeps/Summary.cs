using System.Globalization;

namespace EpiKit.Cli;

/// <summary>A row for each run of a plan. It holds no timing, so it is the same wherever and in whatever order the runs were made.</summary>
internal sealed class Summary(Plan plan, RunState[] runs)
{
    private static readonly string[] OwnHeadings = ["status", "data", "claims", "notes", "error", "run"];

    public Plan Plan => plan;

    public RunState[] Runs => runs;

    public ResultsFile[] Results { get; } = [.. runs.Select(run => run.Results).OfType<ResultsFile>()];

    /// <summary>Every value that some run recorded, in the order first seen.</summary>
    public string[] Keys => field ??= [.. Results.SelectMany(results => results.Values.Keys).Distinct()];

    public static string Count(int runs) => runs == 1 ? "1 run" : Invariant($"{runs:N0} runs");

    public static double? Number(string text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) ? number : null;

    /// <summary>The count of each status, and the kind of data.</summary>
    public string Standing() => $"{Count(runs.Length)}: "
        + string.Join(", ", runs.OrderBy(run => run.Status).CountBy(run => run.StatusText).Select(status => Invariant($"{status.Value:N0} {status.Key}")))
        + string.Concat(Results.Select(results => results.DataLabel()).Distinct().Select(label => $"; {label}"));

    public string Csv()
    {
        var taken = new HashSet<string>(OwnHeadings);
        string Heading(string name, string prefix) => taken.Add(name) ? name : Heading(prefix + name, prefix);
        Column Of(string heading, Func<RunState, object?> cell) => new(heading, row => cell(runs[row]));
        return new Grid(runs.Length,
        [
            .. plan.Sets.Names.Select((name, i) => Of(Heading(name, "parameter."), run => Number(run.Set[i]) is null ? run.Set[i] : new AsTyped(run.Set[i]))),
            Of("status", run => run.StatusText),
            .. Keys.Select(key => Of(Heading(key, "value."), run => run.Value(key))),
            Of("data", run => run.Results?.Data.ToString().ToLowerInvariant()),
            Of("claims", run => Claims.Tally((run.Results?.Claims ?? []).Select(claim => claim.Verdict).OrderDescending(StringComparer.Ordinal))),
            Of("notes", run => string.Join(' ', run.Results?.Warnings ?? []).ReplaceLineEndings(" ")),
            Of("error", run => string.Join(' ', run.Problem.Split('\n', StringSplitOptions.TrimEntries))),
            Of("run", run => run.Status == RunStatus.Missing ? null : $"runs/{run.Id}"),
        ]).ToCsv();
    }

    /// <summary>A number as it was typed: a code keeps its leading zeros, and a minus sign is not taken for a formula.</summary>
    private sealed class AsTyped(string text) : IFormattable
    {
        public string ToString(string? format, IFormatProvider? formatProvider) => text;
    }
}
