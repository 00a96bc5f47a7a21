using System.Reflection;
using System.Text.Json;

namespace EpiKit.Cli;

/// <summary>The content of <c>results.json</c>. docs/command-line.md describes each field.</summary>
internal sealed record ResultsFile(
    int Format,
    string Title,
    DataKind Data,
    OrderedDictionary<string, JsonElement> Parameters,
    string[] Set,
    OrderedDictionary<string, double> Values,
    ClaimResult[] Claims,
    OrderedDictionary<string, double> Seconds,
    string[] Warnings,
    string[] Tables,
    InputFile Notebook,
    DataSource[] Inputs,
    OrderedDictionary<string, string> Versions)
{
    public const string FileName = "results.json";
    private const int CurrentFormat = 1;

    public static ResultsFile Of(Notebook notebook, Session session, OrderedDictionary<string, JsonElement> parameters, string[] set) => new(
        CurrentFormat,
        Article.TitleOf(notebook),
        session.Data,
        parameters,
        set,
        session.Values,
        [.. session.Claims.Select(j => new ClaimResult(j.Claim.Statement, Finite(j.Claim.Printed), Finite(j.Claim.Computed), j.Claim.Tolerance, j.VerdictText, j.Reason))],
        session.Seconds,
        [.. session.Warnings],
        [.. session.Tables.Keys.Select(name => name + ".csv")],
        new(Path.GetFileName(notebook.Path), notebook.Sha256),
        [.. session.Sources],
        new()
        {
            ["EpiKit"] = VersionOf(typeof(Model)),
            [".NET"] = Environment.Version.ToString(),
            [".NET Interactive"] = VersionOf(typeof(Microsoft.DotNet.Interactive.Kernel)),
            ["Deedle"] = VersionOf(typeof(Deedle.Frame)),
            ["Math.NET Numerics"] = VersionOf(typeof(MathNet.Numerics.Constants)),
            ["Plotly.NET"] = VersionOf(typeof(Plotly.NET.GenericChart)),
        });

    /// <summary>The results in a notebook's export folder; null if there are none that this version can read.</summary>
    public static ResultsFile? Read(string folder)
    {
        try
        {
            return JsonSerializer.Deserialize<ResultsFile>(File.ReadAllText(Path.Combine(folder, FileName)), Json.Options) is { Format: CurrentFormat } results ? results : null;
        }
        catch (Exception e) when (e is JsonException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public string DataLabel() => Inputs.Length == 0 ? "no data files" : Data switch
    {
        DataKind.Synthetic => "SYNTHETIC data",
        DataKind.User => "your own data",
        _ => "real data",
    };

    /// <summary>The kind of data and the count of each verdict.</summary>
    public string Standing() => DataLabel() + (Claims.Length == 0 ? "" : $"; claims: {EpiKit.Claims.Tally(Claims.Select(c => c.Verdict).OrderDescending(StringComparer.Ordinal))}");

    private static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    private static string VersionOf(Type type) =>
        type.Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion.Split('+')[0] ?? $"{type.Assembly.GetName().Version}";
}

internal sealed record ClaimResult(string Claim, double? Printed, double? Computed, string Tolerance, string Verdict, string Reason);

internal sealed record InputFile(string Name, string Sha256);
