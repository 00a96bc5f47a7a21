using System.Text.RegularExpressions;

namespace EpiKit.Tests;

public sealed partial class ManualTests
{
    private static readonly string[] Pages = [Path.Combine(TestData.Root, "README.md"), .. Directory.GetFiles(Path.Combine(TestData.Root, "docs"), "*.md").Order()];

    [Fact]
    public void Every_example_runs()
    {
        using var folder = new TempFolder();
        var notebooks = Pages.SelectMany(page => Example().Matches(File.ReadAllText(page)).Select((example, i) =>
            Programs.Notebook(folder, Invariant($"{Path.GetFileNameWithoutExtension(page)}-{i + 1}"), "", example.Groups[1].Value))).ToArray();
        Assert.NotEmpty(notebooks);
        Programs.Epikit(folder.Path, ["run", "--data", "synthetic", .. notebooks]).Succeeded();
    }

    [Fact]
    public void Every_link_leads_to_a_file() => Assert.All(Pages, page => Assert.All(
        Link().Matches(File.ReadAllText(page)), link => Assert.True(Path.Exists(Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value)), link.Value)));

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Example();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]+)")]
    private static partial Regex Link();
}
