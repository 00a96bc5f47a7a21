using System.Text;
using System.Text.Json;

namespace EpiKit.Cli;

/// <summary>A sweep's files. Each is replaced whole, and a run's record is written after its other files, so a stop at any moment is safe.</summary>
internal sealed class SweepFolder(string path)
{
    private const string LockName = "sweep.lock";

    public string Root { get; } = path == "" ? throw new UsageException("--out is empty. Give a folder.") : Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));

    public string Summary => Path.Combine(Root, "summary.csv");

    public string Index => Path.Combine(Root, "index.html");

    public string Data => Path.Combine(Root, "data");

    public string Slurm => Path.Combine(Root, "slurm");

    private string PlanFile => Path.Combine(Root, "sweep.json");

    private string Runs => Path.Combine(Root, "runs");

    /// <summary>Takes the folder for a sweep of this notebook, until the result is disposed or the process ends in any way.</summary>
    public IDisposable Claim(Notebook notebook)
    {
        if (File.Exists(Root))
        {
            throw new UsageException($"--out {path} is a file. Give a folder.");
        }

        var lockFile = Path.Combine(Root, LockName);
        if (File.Exists(PlanFile))
        {
            if (Path.GetFileNameWithoutExtension(ReadPlan().Notebook) is var other && other != notebook.Name)
            {
                throw new UsageException($"{Root} holds a sweep of {other}. Give another --out folder.");
            }
        }
        else if (!File.Exists(lockFile) && new[] { Summary, Index, Data, Slurm, Runs }.FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new UsageException($"The sweep would write to {taken}, which is not an earlier sweep's. Give another --out folder.");
        }

        Directory.CreateDirectory(Root);
        try
        {
            return new FileStream(lockFile, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException) when (File.Exists(lockFile))
        {
            throw new IOException($"Another sweep is running in {Root}. Wait for it, or give another --out folder.");
        }
    }

    public Plan ReadPlan() => Read<Plan>(PlanFile)
        ?? throw new InvalidDataException($"{PlanFile} is damaged or missing. Delete it, and give the sweep's command again: finished runs are kept.");

    public void Save(Plan plan) => Write((PlanFile, Json.Text(plan)));

    /// <summary>For when runs begin: an earlier summary would pass for this sweep's. The records can always give it again.</summary>
    public void RemoveSummary() => Array.ForEach([Summary, Index], File.Delete);

    public bool Has(string id) => File.Exists(Path.Combine(Runs, id, RunRecord.FileName));

    /// <summary>A run's record; null if there is none, or it is damaged.</summary>
    public RunRecord? ReadRun(string id) => Read<RunRecord>(Path.Combine(Runs, id, RunRecord.FileName)) is { } record && (record.Error is null) != (record.Results is null) ? record : null;

    public bool HasPaper(string id) => File.Exists(Path.Combine(Runs, id, RunRecord.PaperName));

    public IEnumerable<string> Ids() => Directory.Exists(Runs) ? Directory.EnumerateDirectories(Runs).Select(folder => Path.GetFileName(folder)).Where(Has) : [];

    /// <summary>Saves a run, and removes the files of the one that it replaces.</summary>
    public void Save(string id, RunRecord record, IReadOnlyDictionary<string, string> files)
    {
        var folder = Path.Combine(Runs, id);
        var outdated = (ReadRun(id)?.Results?.Tables ?? []).Append(RunRecord.PaperName).Except(files.Keys).ToArray();
        Write([.. files.Select(file => (Path.Combine(folder, file.Key), file.Value)), (Path.Combine(folder, RunRecord.FileName), Json.Text(record))]);
        foreach (var file in outdated.Select(name => Path.Combine(folder, Path.GetFileName(name))).Concat(Directory.GetFiles(folder, "*.part")))
        {
            File.Delete(file);
        }
    }

    public void Write(params (string Path, string Text)[] files) => Write(files.Select(file => (file.Path, Encoding.UTF8.GetBytes(file.Text))));

    public void Write(IEnumerable<(string Path, byte[] Content)> files)
    {
        try
        {
            AtomicFile.Write(files);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"The sweep cannot write to {Root}: {e.Message.TrimEnd('.')}. Finished runs are safe. Make room or allow writing, and give the same command again.", e);
        }
    }

    private static T? Read<T>(string file)
        where T : class
    {
        try
        {
            using var json = File.Exists(file) ? JsonDocument.Parse(File.ReadAllBytes(file)) : null;
            return json?.RootElement is { ValueKind: JsonValueKind.Object } root && root.TryGetProperty("format", out var format) && format.GetRawText() != Invariant($"{Plan.CurrentFormat}")
                ? throw new InvalidDataException($"{file} has format {format}, which this EpiKit cannot read. Use the version that wrote it, or give another --out folder.")
                : json?.Deserialize<T>(Json.Options);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
