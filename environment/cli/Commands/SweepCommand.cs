using System.CommandLine;

namespace EpiKit.Cli;

/// <summary><c>epikit sweep</c>, and the hidden command by which it starts its workers and Slurm jobs.</summary>
internal static class SweepCommand
{
    private const string StepName = "sweep-step";
    private const int LongestTimeout = 30 * 24 * 3600;

    public static Command Create(TextWriter output, TextWriter error)
    {
        var name = new Argument<string>("NOTEBOOK") { Description = "A path, a name in notebooks/, or the start of one." };
        var grid = new Option<string[]>("--grid") { Description = "Values of a parameter, or a range like 1..100. Several grids give every combination.", HelpName = "name=a,b,c", AllowMultipleArgumentsPerToken = true };
        var sets = new Option<string>("--sets") { Description = "A CSV file with a column for each parameter and a row for each run.", HelpName = "FILE" };
        var (set, data) = (RunCommand.SetOption(), RunCommand.DataOption());
        var folder = new Option<string>("--out") { Description = "Where to write. The same command resumes a sweep there.", HelpName = "DIR", Required = true };
        var papers = new Option<bool>("--papers") { Description = "Also writes each run's paper, of about 5 MB." };
        var redo = new Option<bool>("--redo") { Description = "Replaces results whose notebook or inputs have changed." };
        var jobs = new Option<int?>("--jobs") { Description = "Worker processes (default: one a core), or with --slurm array tasks (default: up to 100).", HelpName = "N" };
        var timeout = new Option<int?>("--timeout") { Description = "Fails a run that takes longer, compiling included.", HelpName = "SECONDS" };
        var slurm = new Option<bool>("--slurm") { Description = "Submits the runs as a Slurm job array, followed by a job that merges them." };
        Option<string>[] resources =
        [
            new("--partition") { Description = "With --slurm: the partition.", HelpName = "NAME" },
            new("--time") { Description = "With --slurm: the time limit of each task.", HelpName = "H:MM:SS" },
            new("--mem", "--memory") { Description = "With --slurm: the memory of each task, like 2G.", HelpName = "SIZE" },
        ];
        var sbatch = new Option<string[]>("--sbatch") { Description = "With --slurm: another sbatch option, as in --sbatch account=lab. May be repeated.", HelpName = "option=value" };
        var wait = new Option<bool>("--wait") { Description = "With --slurm: returns only when the jobs have ended." };
        var command = new Command("sweep", "Runs one notebook over many parameter sets, here or on Slurm, and compares the results.") { name };
        Array.ForEach<Option>([grid, sets, set, folder, data, papers, redo, jobs, timeout, slurm, .. resources, sbatch, wait], command.Add);
        command.SetAction((parsed, stop) =>
        {
            if (!parsed.GetValue(slurm) && resources.Concat<Option>([sbatch, wait]).FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } idle)
            {
                throw new UsageException($"{idle.Name} is for a sweep on Slurm. Add --slurm, or leave it out.");
            }

            if (parsed.GetValue(jobs) < 1 || parsed.GetValue(timeout) is < 1 or > LongestTimeout)
            {
                throw new UsageException(parsed.GetValue(jobs) < 1 ? "--jobs must be 1 or more." : Invariant($"--timeout must be from 1 to {LongestTimeout} seconds."));
            }

            var notebook = NotebookFinder.Find([parsed.GetRequiredValue(name)])[0];
            var runs = ParameterSets.Of(notebook, parsed.GetValue(sets), parsed.GetValue(grid) ?? [], parsed.GetValue(set) ?? []);
            return new SweepRequest(notebook, runs, new(parsed.GetRequiredValue(folder)), RunCommand.Store(parsed.GetValue(data), output))
            {
                Papers = parsed.GetValue(papers),
                Redo = parsed.GetValue(redo),
                Jobs = parsed.GetValue(jobs),
                Timeout = parsed.GetValue(timeout),
                Wait = parsed.GetValue(wait),
                Sbatch = !parsed.GetValue(slurm) ? null :
                [
                    .. resources.Where(option => parsed.GetValue(option) is not null).Select(option => $"{option.Name}={parsed.GetValue(option)}"),
                    .. (parsed.GetValue(sbatch) ?? []).Select(option => "--" + option.TrimStart('-')),
                ],
            }.RunAsync(output, error, stop);
        });
        return command;
    }

    /// <summary>The command line of a step. It names this very program, so it needs no clone and no PATH.</summary>
    public static string[] StepLine(string step, SweepFolder folder) => [KernelCommand.Dotnet, typeof(SweepCommand).Assembly.Location, StepName, step, folder.Root];

    public static Command CreateStep(TextWriter output, TextWriter error)
    {
        var step = new Argument<string>("STEP").AcceptOnlyFromAmong("worker", "task", "merge");
        var path = new Argument<string>("DIR");
        var command = new Command(StepName) { step, path };
        command.Hidden = true;
        command.SetAction(async (parsed, stop) =>
        {
            var folder = new SweepFolder(parsed.GetRequiredValue(path));
            return parsed.GetValue(step) switch
            {
                "worker" => await Worker.ServeAsync(folder, output),
                "task" => await RunShareAsync(new(folder, folder.ReadPlan()), output, error, stop),
                _ => new Sweep(folder, folder.ReadPlan()).Merge(output, error),
            };
        });
        return command;
    }

    private static async Task<int> RunShareAsync(Sweep sweep, TextWriter output, TextWriter error, CancellationToken stop)
    {
        // A task that Slurm has requeued finds part of its share done.
        int[] runs = [.. new Slurm(sweep.Folder).OwnShare().Where(run => !sweep.IsDone(sweep.State(run)))];
        await new WorkerPool(sweep, new(runs.Length, output, error)).RunAsync(runs, jobs: 1, stop);
        return 0;
    }
}
