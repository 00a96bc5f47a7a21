using System.Diagnostics;
using System.Text.Json.Nodes;

// Kernels and browsers are heavy, and the display tests share one session.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace EpiKit.Tests;

internal sealed record Finished(int Status, string Output, string Errors)
{
    public Finished Succeeded()
    {
        Assert.True(Status == 0, Output + Errors);
        return this;
    }

    public void Failed(params string[] phrases)
    {
        Assert.True(Status != 0, Output);
        Assert.All(phrases, phrase => Assert.True(Errors.Contains(phrase, StringComparison.Ordinal), $"No '{phrase}' in: {Errors}"));
        Assert.DoesNotContain("   at ", Errors, StringComparison.Ordinal);
    }
}

/// <summary>Runs epikit and other programs as a user would, with downloads ruled out.</summary>
internal static class Programs
{
    public static string Cli { get; } = Path.Combine(AppContext.BaseDirectory, "epikit.dll");

    public static string Loader { get; } = Path.Combine(TestData.Root, "environment", "kit.csx");

    public static TheoryData<string> Notebooks =>
        [.. Directory.GetFiles(Path.Combine(TestData.Root, "notebooks"), "*.ipynb").Select(path => Path.GetFileNameWithoutExtension(path)).Order()];

    public static Finished Epikit(string folder, params string[] arguments) => Finish(Start(KernelCommand.Dotnet, folder, [Cli, .. arguments]));

    public static Process Start(string program, string folder, string[] arguments, params (string Name, string Value)[] variables)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["EPIKIT_DATA_MIRROR"] = TestData.Mirror, ["EPIKIT_DATA"] = "", ["DOTNET_INTERACTIVE_CLI_TELEMETRY_OPTOUT"] = "1" },
        };
        Array.ForEach(variables, variable => start.Environment[variable.Name] = variable.Value);
        return Process.Start(start)!;
    }

    public static Finished Finish(Process process)
    {
        using (process)
        {
            var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            if (!process.WaitForExit(TimeSpan.FromMinutes(10)))
            {
                process.Kill(entireProcessTree: true);
                Assert.Fail($"{process.StartInfo.FileName} hung.");
            }

            return new(process.ExitCode, output.Result, errors.Result);
        }
    }

    public static string? OnPath(params string[] names) => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .SelectMany(folder => names.Select(name => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name))).FirstOrDefault(File.Exists);

    /// <summary>Writes a notebook whose cell 1 is the loader and whose cell 2 is tagged <c>parameters</c>. A cell that starts "# " is Markdown.</summary>
    public static string Notebook(TempFolder folder, string name, params string[] cells) => folder.Write(name + ".ipynb", new JsonObject
    {
        ["nbformat"] = 4,
        ["nbformat_minor"] = 4,
        ["metadata"] = new JsonObject(),
        ["cells"] = new JsonArray([.. cells.Prepend($"#load \"{Loader}\"").Select((source, i) => new JsonObject
        {
            ["cell_type"] = source.StartsWith("# ", StringComparison.Ordinal) ? "markdown" : "code",
            ["metadata"] = new JsonObject { ["tags"] = i == 1 ? new JsonArray("parameters") : [] },
            ["source"] = source,
        })]),
    }.ToJsonString());

    public static JsonNode Results(string output, string notebook) => JsonNode.Parse(File.ReadAllText(Path.Combine(output, notebook, "results.json")))!;
}
