using System.Diagnostics;
using nietras.SeparatedValues;

namespace EpiKit.Tests;

/// <summary>A folder with a small notebook, <c>n</c>, that leaves a trace of each time it runs.</summary>
internal sealed class SweepStudy : IDisposable
{
    public TempFolder Folder { get; } = new();

    /// <summary>Writes the notebook. Its parameters include an <c>x</c>, which is what each run leaves as its trace.</summary>
    public void Notebook(string parameters, params string[] cells) => Programs.Notebook(
        Folder, "n", [parameters, """Directory.CreateDirectory("trace"); File.WriteAllText($"trace/{Guid.NewGuid()}", $"{x} {Environment.ProcessId}");""", .. cells]);

    public Finished Sweep(params string[] arguments) => Programs.Finish(Start(arguments));

    public Process Start(string[] arguments, params (string, string)[] variables) =>
        Programs.Start(KernelCommand.Dotnet, Folder.Path, [Programs.Cli, "sweep", "n", .. arguments, .. arguments.Contains("--out") ? [] : (string[])["--out", "out"]], variables);

    /// <summary>The <c>x</c> and the process of each run since the last call.</summary>
    public (string X, int Process)[] Ran()
    {
        string[] files = Directory.Exists(Folder["trace"]) ? Directory.GetFiles(Folder["trace"]) : [];
        (string, int)[] ran = [.. files.Select(file => File.ReadAllText(file).Split(' ')).Select(trace => (trace[0], int.Parse(trace[1], provider: null))).Order()];
        Array.ForEach(files, File.Delete);
        return ran;
    }

    public string[] Column(string heading, string folder = "out")
    {
        using var reader = Sep.New(',').Reader(options => options with { Unescape = true }).FromText(Summary(folder));
        return [.. reader.Enumerate(row => row[heading].ToString())];
    }

    public string Summary(string folder = "out") => File.ReadAllText(Folder[$"{folder}/summary.csv"]);

    /// <summary>Variables under which the only real data are one data set, in the folder <c>mirror</c>.</summary>
    public (string, string)[] MirrorOnly(DataSet set)
    {
        Directory.CreateDirectory(Folder["mirror"]);
        File.WriteAllBytes(Folder[$"mirror/{set.Entry.File}"], Catalog.Store.Open(TestData.Real(set).Entry).Content);
        return [("EPIKIT_DATA_MIRROR", Folder["mirror"]), ("EPIKIT_DATA_CACHE", Folder["cache"])];
    }

    /// <summary>Waits for a cell to make a file.</summary>
    public void Await(string file, Process? maker = null) => Assert.True(
        SpinWait.SpinUntil(() => File.Exists(Folder[file]) || maker?.HasExited == true, TimeSpan.FromMinutes(5)) && File.Exists(Folder[file]), $"No cell made {file}.");

    public void Dispose() => Folder.Dispose();
}
