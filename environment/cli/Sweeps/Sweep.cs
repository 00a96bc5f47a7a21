namespace EpiKit.Cli;

/// <summary>Where a run stands.</summary>
internal enum RunStatus
{
    /// <summary>It ran to its end, on the notebook and inputs as they are now.</summary>
    Ok,

    /// <summary>It threw, crashed or took too long.</summary>
    Failed,

    /// <summary>It has no record that can be read.</summary>
    Missing,

    /// <summary>It ran to its end, but on a notebook or input that has changed since.</summary>
    Stale,
}

/// <summary>A run as the summary sees it. Only one that is ok has results.</summary>
internal sealed record RunState(int Number, string Id, string[] Set, RunStatus Status, string Problem = "", ResultsFile? Results = null, bool Paper = false)
{
    public string StatusText => Status.ToString().ToLowerInvariant();

    public double? Value(string key) => Results is not null && Results.Values.TryGetValue(key, out var value) ? value : null;
}

/// <summary>A plan and its folder: what is done, what is left, and the summary of both.</summary>
internal sealed class Sweep(SweepFolder folder, Plan plan)
{
    private readonly Checksums _checksums = new();

    public SweepFolder Folder => folder;

    public Plan Plan => plan;

    public RunState[] Survey() => [.. Enumerable.Range(0, plan.Sets.Rows.Length).Select(State)];

    public RunState State(int run)
    {
        var state = new RunState(run, plan.Id(run), plan.Sets.Rows[run], RunStatus.Missing);
        return folder.ReadRun(state.Id) switch
        {
            null => state with { Problem = folder.Has(state.Id) ? $"runs/{state.Id}/{RunRecord.FileName} is damaged." : "" },
            { Error: { } error } record => record.Change(plan, _checksums) is null ? state with { Status = RunStatus.Failed, Problem = error } : state,
            var record => record.Change(plan, _checksums) is { } change
                ? state with { Status = RunStatus.Stale, Problem = change }
                : state with { Status = RunStatus.Ok, Results = record.Results, Paper = record.Paper && folder.HasPaper(state.Id) },
        };
    }

    public bool IsDone(RunState run) => run.Status == RunStatus.Ok && (run.Paper || !plan.Papers);

    /// <summary>Saves a run, unless a failure would replace good results, as it could when only the paper was missing.</summary>
    public void Save(int run, RunRecord record, IReadOnlyDictionary<string, string> files)
    {
        if (record.Error is null || State(run).Status != RunStatus.Ok)
        {
            folder.Save(plan.Id(run), record, files);
        }
    }

    /// <summary>Writes the summary and the comparison page from the records, and returns the exit status.</summary>
    public int Merge(TextWriter output, TextWriter error)
    {
        var summary = new Summary(plan, Survey());
        folder.Write((folder.Summary, summary.Csv()), (folder.Index, ComparisonPage.Html(summary)));
        output.WriteLine($"{summary.Standing()}.\nWrote {folder.Summary}\nOpen {folder.Index}");
        if (summary.Runs.FirstOrDefault(run => run.Status == RunStatus.Stale) is { } stale)
        {
            error.WriteLine($"error: Since some runs were made, {stale.Problem}, so their values are left out. Sweep again with --redo to replace them.");
        }

        if (summary.Runs.Count(run => !IsDone(run) && run.Status != RunStatus.Stale) is var left and > 0)
        {
            error.WriteLine(Invariant($"error: {Summary.Count(left)} did not finish. The same command tries again, and repeats no finished run."));
        }

        return summary.Runs.All(IsDone) ? 0 : 1;
    }
}
