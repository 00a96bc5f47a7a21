namespace EpiLib.Bench;

/// <summary>Forecasts every round of a hub folder, and scores the result beside the hub's ensemble.</summary>
internal static class HubCommand
{
    public const string Usage = "hub DIR --out FILE [--members]";

    private static readonly string[] ScoringFiles = ["observed.csv", "anomalies.csv", "baseline.csv"];
    private static readonly string[] Targets = [HubRounds.Cases, HubRounds.Deaths];

    /// <summary>Returns 0 once the file is written, whatever the scores, and 2 for bad input.</summary>
    public static int Run(string[] args)
    {
        var (folder, file) = args.Where(arg => arg != "--members").ToArray() switch
        {
            [var dir, "--out", var path] => (dir, path),
            ["--out", var path, var dir] => (dir, path),
            _ => ("", ""),
        };
        if (folder == "" || file == "")
        {
            Console.Error.WriteLine($"Name a hub folder and a file to write: {Usage}");
            return 2;
        }

        try
        {
            var ours = Write(folder, file);
            if (ScoringFiles.Where(name => !File.Exists(Path.Combine(folder, name))).ToArray() is [_, ..] absent)
            {
                Console.WriteLine($"Not scored: the folder has no {string.Join(", ", absent)}.");
            }
            else
            {
                Score(folder, ours, args.Contains("--members"));
            }

            return 0;
        }
        catch (Exception e) when (e is ArgumentException or InvalidDataException or IOException or UnauthorizedAccessException)
        {
            Console.Error.WriteLine(e.Message);
            return 2;
        }
    }

    private static ModelOutput Write(string folder, string file)
    {
        ModelOutput ours = new([]);
        var seconds = Measure.Once(() =>
        {
            ours = HubRounds.Forecast(folder, Forecaster.Default);
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(file)) ?? file);
            ours.Write(file);
        });
        Console.WriteLine($"Wrote {ours.Forecasts.Count:N0} forecasts to {file} in {seconds:F1} s.");
        return ours;
    }

    private static void Score(string folder, ModelOutput ours, bool members)
    {
        var table = new HubScoreTable(new(folder), Read(Path.Combine(folder, "baseline.csv")));
        var ensemble = Path.Combine(folder, "ensemble.csv") is var path && File.Exists(path) ? Read(path) : null;
        foreach (var target in Targets)
        {
            HubScoreTable.Head(target);
            table.Print("EpiKit", ours, target);
            if (ensemble is not null)
            {
                table.Print("Hub ensemble", ensemble, target);
                table.Compare("EpiKit", ours, "the hub ensemble", ensemble, target);
            }

            IForecaster[] others = [Forecaster.Trend, target == HubRounds.Cases ? Forecaster.DampedBeta : Forecaster.LaggedCases, Forecaster.Baseline];
            foreach (var other in members ? others : [])
            {
                var output = HubRounds.Forecast(folder, other, target);
                table.Print(other.Name, output, target);
                table.Compare("EpiKit", ours, "it", output, target);
            }
        }

        Console.WriteLine("\nEpiKit's forecasts are retrospective, and its constants were tuned on 2021-22. The hub's were made in real time.");
    }

    private static ModelOutput Read(string path)
    {
        var output = ModelOutput.Read(path);
        Array.ForEach([.. output.Notes], note => Console.Error.WriteLine($"{path}: {note}"));
        return output;
    }
}
