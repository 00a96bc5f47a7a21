namespace EpiKit.Cli;

/// <summary>The content of <c>run.json</c>: what a run gave, and what it was made from. It has either results or an error.</summary>
internal sealed record RunRecord(
    int Format,
    OrderedDictionary<string, string> Set,
    string Cells,
    string Build,
    OrderedDictionary<string, string> Files,
    double Seconds,
    bool Paper,
    string? Error,
    ResultsFile? Results)
{
    public const string FileName = "run.json", PaperName = "paper.html";

    public static RunRecord Failure(Plan plan, int run, double seconds, string error) =>
        new(Plan.CurrentFormat, new(plan.Settings(run).Texts), plan.Cells, plan.Build, [], seconds, Paper: false, error, Results: null);

    /// <summary>What has changed since the run, so that its results no longer belong in the sweep; null if nothing has.</summary>
    public string? Change(Plan plan, Checksums checksums) =>
        Cells != plan.Cells ? $"{Path.GetFileName(plan.Notebook)} has changed"
        : Build != plan.Build ? "EpiKit has been rebuilt or updated"
        : Results?.Inputs.FirstOrDefault(input => input.Kind != DataKind.User && input.Kind != plan.Data) is { } other
            ? other.Kind == DataKind.Real ? "the data were real and are now synthetic" : "the data were synthetic and are now real"
        : Files.FirstOrDefault(file => checksums.Of(plan.Absolute(file.Key)) != file.Value).Key is { } path
            ? $"{plan.Absolute(path)} {(File.Exists(plan.Absolute(path)) ? "has changed" : "is gone")}"
        : null;
}
