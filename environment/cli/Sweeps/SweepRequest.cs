namespace EpiKit.Cli;

/// <summary>What <c>epikit sweep</c> was asked for. Doing it again does only what is missing.</summary>
internal sealed record SweepRequest(Notebook Notebook, ParameterSets Sets, SweepFolder Folder, DataStore Store)
{
    public bool Papers { get; init; }

    public bool Redo { get; init; }

    public int? Jobs { get; init; }

    public double? Timeout { get; init; }

    /// <summary>The options for <c>sbatch</c>; null to run on this machine.</summary>
    public string[]? Sbatch { get; init; }

    public bool Wait { get; init; }

    public async Task<int> RunAsync(TextWriter output, TextWriter error, CancellationToken stop)
    {
        var data = await Task.Run(() => new SweepData(Notebook, Store), stop).WaitAsync(stop);
        using var claim = Folder.Claim(Notebook);
        var slurm = new Slurm(Folder);
        await slurm.EnsureIdleAsync(stop);

        var sweep = new Sweep(Folder, new(Plan.CurrentFormat, Notebook.Path, Notebook.CellsSha256, Plan.CurrentBuild, data.Kind, Environment.CurrentDirectory, Papers, Timeout, Sets));
        var runs = await Task.Run(() => Remaining(sweep, output), stop).WaitAsync(stop);
        Folder.Save(sweep.Plan);
        if (runs.Length > 0)
        {
            data.CopyTo(Folder);
        }

        if (runs.Length > 0 && Sbatch is not null)
        {
            await slurm.SubmitAsync(runs, Jobs, Sbatch, output, stop);
            if (!Wait)
            {
                return 0;
            }

            output.WriteLine("Waiting. Ctrl-C leaves the jobs running.");
            await slurm.WaitAsync(stop);
        }
        else if (runs.Length > 0)
        {
            Folder.RemoveSummary();
            try
            {
                await new WorkerPool(sweep, new(runs.Length, output, error)).RunAsync(runs, Jobs ?? Environment.ProcessorCount, stop);
            }
            catch (Exception e) when (e is OperationCanceledException or InvalidDataException)
            {
                sweep.Merge(output, e is OperationCanceledException ? error : TextWriter.Null);
                throw;
            }
        }

        return sweep.Merge(output, error);
    }

    /// <summary>The runs to do. Refuses, before anything is written, to go on from results whose notebook or inputs have changed.</summary>
    private int[] Remaining(Sweep sweep, TextWriter output)
    {
        var states = sweep.Survey();
        if (!Redo && states.Where(run => run.Status == RunStatus.Stale).ToArray() is [var first, ..] stale)
        {
            throw new UsageException($"{Folder.Root} holds {Summary.Count(stale.Length)} from before a change: {first.Problem}. "
                + "Undo the change to go on, or give another --out folder, or add --redo to replace those results.");
        }

        int[] runs = [.. states.Where(run => !sweep.IsDone(run)).Select(run => run.Number)];
        output.WriteLine(Invariant($"{Notebook.Name}: {Summary.Count(states.Length)}, {states.Length - runs.Length:N0} already done, {runs.Length:N0} to do."));
        foreach (var damaged in states.Where(run => run is { Status: RunStatus.Missing, Problem: not "" }))
        {
            output.WriteLine($"Note: {damaged.Problem} That run is done again.");
        }

        if (Folder.Ids().Except(states.Select(run => run.Id)).Count() is var others and > 0)
        {
            output.WriteLine($"Note: The folder also holds {Summary.Count(others)} with other parameters, which are kept but left out of the summary.");
        }

        return runs;
    }
}
