using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace EpiKit.Cli;

/// <summary>Hands a sweep to Slurm: a job array whose tasks each take a share of the runs, and then a job that merges them.</summary>
internal sealed partial class Slurm(SweepFolder folder)
{
    private const int UsualTasks = 100;

    // The command arrives as the script's arguments, so no path or value is ever read by a shell.
    private const string Script = "#!/bin/sh\nexec \"$@\"\n";

    /// <summary>The name of both jobs, by which Slurm itself tells whether this folder is being worked on.</summary>
    public string JobName => $"epikit-{Plan.Short(folder.Root)[..8]}";

    private string SharesFile => Path.Combine(folder.Slurm, "shares.json");

    /// <summary>The runs of the array task that this process is.</summary>
    public int[] OwnShare() => int.TryParse(Environment.GetEnvironmentVariable("SLURM_ARRAY_TASK_ID"), CultureInfo.InvariantCulture, out var task)
        ? JsonSerializer.Deserialize<int[][]>(File.ReadAllText(SharesFile))![task]
        : throw new UsageException("This step is for the tasks of a Slurm job array. Use 'epikit sweep --slurm'.");

    /// <summary>Refuses a folder whose jobs are still queued or running. A machine without Slurm cannot know of any.</summary>
    public async Task EnsureIdleAsync(CancellationToken stop)
    {
        if (File.Exists(SharesFile) && IsInstalled("squeue") && await JobsAsync(stop) is [_, ..] jobs)
        {
            throw new IOException($"Slurm is still working on {folder.Root} (job {string.Join(" and ", jobs)}). Wait for it, or stop it with 'scancel --name {JobName}'.");
        }
    }

    public async Task SubmitAsync(int[] runs, int? jobs, string[] options, TextWriter output, CancellationToken stop)
    {
        var limit = ArrayLimit(await CallAsync("scontrol", ["show", "config"], stop));
        var tasks = Math.Min(Math.Min(runs.Length, jobs ?? UsualTasks), limit);
        var script = Path.Combine(folder.Slurm, "job.sh");
        var shares = runs.Index().GroupBy(run => run.Index % tasks, run => run.Item);
        folder.Write((script, Script), (SharesFile, JsonSerializer.Serialize(shares) + "\n"));

        var array = await SbatchAsync("task", "%A_%a.log", Invariant($"--array=0-{tasks - 1}"));
        output.WriteLine(Invariant($"Submitted job array {array}: {tasks} task(s){(tasks == limit ? ", the cluster's limit," : "")} of up to {Summary.Count((runs.Length + tasks - 1) / tasks)}. Logs are in {folder.Slurm}."));
        folder.RemoveSummary();
        try
        {
            output.WriteLine($"Job {await SbatchAsync("merge", "%j_merge.log", $"--dependency=afterany:{array}")} will then write {folder.Summary}. Watch with 'squeue --name {JobName}'.");
        }
        catch (IOException e)
        {
            throw new IOException($"{e.Message}\nThe array goes on, but no merge job follows. When it has ended, the same command writes the summary.", e);
        }

        // Slurm reads % in a log's whole path as a pattern. With --parsable, sbatch prints the job's number, and perhaps ";cluster".
        async Task<string> SbatchAsync(string step, string log, string own) => (await CallAsync("sbatch",
        [
            "--nodes=1", "--ntasks=1", .. options, "--parsable", $"--job-name={JobName}", $"--chdir={folder.Slurm}",
            $"--output={Path.Combine(folder.Slurm.Replace("%", "%%", StringComparison.Ordinal), log)}", own, script, .. SweepCommand.StepLine(step, folder),
        ], CancellationToken.None)).Trim().Split('\n')[^1].Split(';')[0];
    }

    /// <summary>Asks less and less often, since a controller serves everyone.</summary>
    public async Task WaitAsync(CancellationToken stop)
    {
        for (var pause = 1.0; await JobsAsync(stop) is [_, ..]; pause = Math.Min(30, pause * 1.1))
        {
            await Task.Delay(TimeSpan.FromSeconds(pause), stop);
        }
    }

    /// <summary>The most tasks that an array may have, from what <c>scontrol show config</c> prints. Other jobs keep half of the queue.</summary>
    public static int ArrayLimit(string config) => Limit().Matches(config)
        .Select(limit => int.Parse(limit.Groups[2].Value, CultureInfo.InvariantCulture) / (limit.Groups[1].Value == "MaxJobCount" ? 2 : 1)).DefaultIfEmpty(UsualTasks).Min() is var most and > 0
        ? most
        : throw new IOException("This cluster allows no job arrays. Run the sweep without --slurm, inside one job that has many cores.");

    private static bool IsInstalled(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Any(folder => File.Exists(Path.Combine(folder, program)));

    private static async Task<string> CallAsync(string program, string[] arguments, CancellationToken stop)
    {
        try
        {
            using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
            var (output, errors) = (process.StandardOutput.ReadToEndAsync(stop), process.StandardError.ReadToEndAsync(stop));
            await process.WaitForExitAsync(stop);
            return process.ExitCode == 0 ? await output : throw new IOException($"{program} failed:\n{(await errors).Trim()}\n" + (program == "sbatch"
                ? "Check --partition, --time and --mem against 'sinfo'. If the cluster limits your number of jobs, lower --jobs."
                : "Check that 'sinfo' works here, and give the same command again."));
        }
        catch (Win32Exception)
        {
            throw new IOException($"Slurm's {program} is not on the PATH. Run this on a cluster's login node, or leave out --slurm to use this machine.");
        }
    }

    private async Task<string[]> JobsAsync(CancellationToken stop) =>
        [.. (await CallAsync("squeue", ["--all", "--noheader", "--format=%F", $"--name={JobName}"], stop)).Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Distinct()];

    [GeneratedRegex(@"\b(MaxArraySize|MaxJobCount|max_array_tasks) *= *([0-9]{1,9})\b")]
    private static partial Regex Limit();
}
