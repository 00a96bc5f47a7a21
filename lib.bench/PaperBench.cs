namespace EpiLib.Bench;

/// <summary>Each paper from a cold start, beside Jupyter's own export of the same notebook through the stock kernel.</summary>
internal static class PaperBench
{
    public static void Run(Report report)
    {
        var folder = Directory.CreateTempSubdirectory("epikit-bench").FullName;
        try
        {
            foreach (var notebook in Directory.GetFiles(Path.Combine(Peer.Root, "notebooks"), "*.ipynb").Order(StringComparer.Ordinal))
            {
                var ours = Measure.Once(() => Peer.Run(
                    "dotnet", ["run", "--project", Path.Combine(Peer.Root, "environment", "cli"), "-c", "Release", "--no-build", "--", "run", notebook, "--out", folder]));
                report.Target($"{Path.GetFileNameWithoutExtension(notebook)} builds in {ours:F1} s (target: 30)", ours <= 30);
                var jupyter = Measure.Once(() => Peer.Run(Peer.Python, ["-m", "nbconvert", "--to", "notebook", "--execute", notebook, "--stdout"]));
                Console.WriteLine($"       nbconvert runs it in {jupyter:F1} s: ours is {ours / jupyter:F2} times that");
            }
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }
}
