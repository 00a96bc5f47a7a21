using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using System.Threading.Channels;

namespace EpiKit.Cli;

/// <summary>A worker's answer to one run.</summary>
/// <param name="Record">Null if the worker could not begin.</param>
/// <param name="Files">The run's tables and paper, by file name.</param>
/// <param name="Obstacle">Why this worker must not be given another run.</param>
/// <param name="Fatal">Why no run of the sweep can succeed.</param>
internal sealed record Reply(RunRecord? Record, Dictionary<string, string> Files, string? Obstacle = null, string? Fatal = null)
{
    /// <summary>Starts the line of a reply, since a cell may write to the same stream.</summary>
    public const string Mark = "epikit-reply:";

    public static readonly JsonSerializerOptions OneLine = new(Json.Options) { WriteIndented = false };
}

/// <summary>The process in which a sweep's cells run. It reads run numbers, answers each with a <see cref="Reply"/>, and writes no file.</summary>
internal sealed class Worker : IDisposable
{
    private readonly Plan _plan;
    private readonly NotebookRunner _runner;
    private readonly Checksums _checksums = new();
    private readonly Dictionary<string, string?> _loaded = [];
    private readonly OrderedDictionary<string, string> _files = [];

    private Worker(Plan plan, Notebook notebook) =>
        (_plan, _runner) = (plan, new(notebook, charts: plan.Papers) { FileNamed = path => Note(path, _checksums.Of(path)) });

    public static async Task<int> ServeAsync(SweepFolder folder, TextWriter output)
    {
        var requests = Requests();
        var plan = folder.ReadPlan();
        var notebook = File.Exists(plan.Notebook) ? new Notebook(plan.Notebook) : null;
        var obstacle = notebook is null ? $"{plan.Notebook} cannot be found from {Environment.MachineName}. Put it where every machine of the sweep sees it."
            : notebook.CellsSha256 != plan.Cells ? $"{plan.Notebook} has changed since the sweep began. Undo the change to go on, or sweep again with --redo."
            : plan.Build != Plan.CurrentBuild ? "EpiKit has been rebuilt or updated since the sweep began. Sweep again with --redo."
            : null;
        Catalog.Store = SweepData.Store(folder, plan);
        using var worker = obstacle is null ? new Worker(plan, notebook!) : null;
        await foreach (var run in requests.ReadAllAsync())
        {
            var reply = worker is null ? new(null, [], Fatal: obstacle) : await worker.RunAsync(run);
            output.WriteLine($"\n{Reply.Mark}{JsonSerializer.Serialize(reply, Reply.OneLine)}");
        }

        return 0;
    }

    public void Dispose() => _runner.Dispose();

    /// <summary>Input ends when the sweep does, however it is killed. So does this process, even in an endless cell.</summary>
    private static ChannelReader<int> Requests()
    {
        var (input, requests) = (Console.In, Channel.CreateUnbounded<int>());
        Console.SetIn(TextReader.Null);
        new Thread(() =>
        {
            while (input.ReadLine() is { } line)
            {
                requests.Writer.TryWrite(int.Parse(line, CultureInfo.InvariantCulture));
            }

            Environment.Exit(0);
        })
        { IsBackground = true }.Start();
        return requests.Reader;
    }

    private async Task<Reply> RunAsync(int number)
    {
        var clock = Stopwatch.StartNew();
        _files.Clear();
        CultureInfo.CurrentCulture = CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            var run = await _runner.RunAsync(_plan.Settings(number), _ => { }, CancellationToken.None);
            var files = run.Session.Tables.ToDictionary(table => table.Key + ".csv", table => table.Value);
            if (_plan.Papers)
            {
                files[RunRecord.PaperName] = PaperPage.Html(run);
            }

            NoteInputs(run.Session);
            return new(Failure("") with { Error = null, Results = run.Results, Files = new(_files), Paper = _plan.Papers }, files, _runner.Obstacle);
        }
        catch (Exception e) when (e is CellException or UsageException or IOException or UnauthorizedAccessException)
        {
            return new(Failure(e.Message), [], _runner.Obstacle, e is CellException { Compiled: false } ? $"{e.Message}\nNo run can succeed until that cell compiles." : null);
        }

        RunRecord Failure(string error) => RunRecord.Failure(_plan, number, clock.Elapsed.TotalSeconds, error);
    }

    private void NoteInputs(Session session)
    {
        foreach (var source in session.Sources.Where(source => source.Path is not null))
        {
            Note(source.Path!, source.Sha256);
        }

        // Loaded code stays as it was compiled, whatever then happens to its file.
        foreach (var path in _runner.Loaded)
        {
            Note(path, _loaded.TryGetValue(path, out var compiled) ? compiled : _loaded[path] = _checksums.Of(path));
        }
    }

    private void Note(string path, string? sha256) => _files.TryAdd(_plan.Relative(path), sha256 ?? "");
}
