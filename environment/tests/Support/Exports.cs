using EpiKit.Tests;

[assembly: AssemblyFixture(typeof(Exports))]

namespace EpiKit.Tests;

/// <summary>Every notebook, run once on each kind of data and shared by the tests that read the results.</summary>
public sealed class Exports : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly Dictionary<string, Finished> _runs = [];

    /// <summary>The output folder of a run on "real" or "synthetic" data.</summary>
    public string Folder(string data)
    {
        Console(data);
        return _folder[data];
    }

    public string Console(string data)
    {
        foreach (var set in data == "real" ? Catalog.All : [])
        {
            TestData.Real(set);
        }

        return (_runs.TryGetValue(data, out var run) ? run : _runs[data] = Programs.Epikit(_folder.Path, "run", "--data", data, "--out", data)).Succeeded().Output;
    }

    public void Dispose() => _folder.Dispose();
}
