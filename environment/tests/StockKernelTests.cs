using System.Diagnostics;
using System.Text.Json.Nodes;

namespace EpiKit.Tests;

/// <summary>The kit in Microsoft's own kernel, whose older FSharp.Core an in-process run cannot show.</summary>
public sealed class StockKernelTests(StockKernelTests.Jupyter jupyter) : IClassFixture<StockKernelTests.Jupyter>, IDisposable
{
    private const string Load = "#load \"environment/kit.csx\"";

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Notebooks => Programs.Notebooks;

    [Theory]
    [MemberData(nameof(Notebooks))]
    public void A_notebook_runs_in_Jupyter_with_live_charts_and_bounded_output(string name)
    {
        var outputs = JsonNode.Parse(jupyter.Execute(name))!["cells"]!.AsArray().SelectMany(cell => cell!["outputs"]?.AsArray() ?? []).ToArray();
        Assert.DoesNotContain(outputs, output => (string?)output!["output_type"] == "error" || (string?)output["name"] == "stderr");
        var texts = outputs.Select(output => output!.ToJsonString()).ToArray();
        Assert.InRange(texts.Count(text => text.Contains("Plotly.newPlot", StringComparison.Ordinal)), 5, 30);
        Assert.Contains(texts, text => text.Contains("reproduced", StringComparison.Ordinal) || text.Contains("not judged", StringComparison.Ordinal));
        Assert.All(texts, text => Assert.InRange(text.Length, 0, 1_000_000));
    }

    [Fact]
    public async Task A_notebook_runs_as_in_VS_Code_and_redraws_after_a_change()
    {
        var notebook = new Notebook(Path.Combine(TestData.Root, "notebooks", "04-beta-identification.ipynb"));
        using var kernel = new StdioKernel(notebook.Folder);
        foreach (var region in (string[])["RS", "AM"])
        {
            var shown = "";
            foreach (var cell in notebook.Cells.Where(cell => cell.IsCode))
            {
                shown += await kernel.RunAsync(cell.Source.Replace("region = null", $"region = \"{region}\"", StringComparison.Ordinal));
            }

            Assert.DoesNotContain("FAILED", shown, StringComparison.Ordinal);
            Assert.Matches($"(?s)Plotly.newPlot.*New cases each day in {region}.*not judged", shown);
        }
    }

    [Fact]
    public async Task A_missing_build_says_what_to_run_and_a_rebuild_leaves_the_kernel_working()
    {
        _folder.Write("environment/kit.csx", File.ReadAllText(Programs.Loader));
        using var kernel = new StdioKernel(_folder.Path);
        Assert.Matches("(?s)FAILED.*run 'dotnet build -c Release'", await kernel.RunAsync(Load));

        Build();
        Assert.Equal("", await kernel.RunAsync(Load));
        Assert.Matches("(?s)SYNTHETIC.*2020-02-25.*702 rows", await kernel.RunAsync("""var frame = Catalog.RsOnset.Frame("RS"); frame"""));

        // A rebuild overwrites the files in place, which would break a kernel that had them open.
        Array.ForEach(Directory.GetFiles(_folder["environment/bin/kit"]), file => File.WriteAllText(file, "a newer build"));
        Assert.Contains("restart", await kernel.RunAsync(Load), StringComparison.Ordinal);
        var figure = await kernel.RunAsync("Figure.Fit(Doubling.Identify(CaseSeries.FromFrame(frame), 11.3e6, 0.1))");
        Assert.Matches("(?s)Plotly.newPlot.*synthetic data", figure);
        Assert.Contains("Plotly.newPlot", await kernel.RunAsync("Chart.Point<int, int, string>(new[] { 1 }, new[] { 2 })"), StringComparison.Ordinal);

        Build();
        File.AppendAllText(_folder["environment/bin/kit/EpiLib.xml"], " ");
        using var restarted = new StdioKernel(_folder.Path);
        Assert.Equal("", await restarted.RunAsync(Load));
        Assert.Contains(@"\frac{dS}{dt}", await restarted.RunAsync("Sir.Model"), StringComparison.Ordinal);
        Assert.Equal(2, Directory.GetDirectories(_folder["environment/bin/loaded"]).Length);
    }

    public void Dispose() => _folder.Dispose();

    private void Build()
    {
        var build = Directory.CreateDirectory(_folder["environment/bin/kit"]).FullName;
        Array.ForEach(Directory.GetFiles(Path.Combine(TestData.Root, "environment", "bin", "kit")), file => File.Copy(file, Path.Combine(build, Path.GetFileName(file)), true));
    }

    /// <summary>Jupyter, with the kernel that <c>epikit kernel install</c> registers in a folder of the test's own.</summary>
    public sealed class Jupyter : IDisposable
    {
        private readonly TempFolder _data = new();

        public string Execute(string notebook)
        {
            Programs.Finish(Start("nbconvert", "--to", "notebook", "--execute", "--output-dir", _data.Path, Path.Combine("notebooks", notebook + ".ipynb"))).Succeeded();
            return File.ReadAllText(_data[notebook + ".ipynb"]);
        }

        public Process Start(string command, params string[] arguments)
        {
            var program = Programs.OnPath($"jupyter-{command}");
            Assert.SkipWhen(program is null, $"Needs Jupyter: put jupyter-{command} on the PATH.");
            _ = StdioKernel.Tool;
            (string, string)[] variables = [("JUPYTER_DATA_DIR", _data.Path), ("JUPYTER_CONFIG_DIR", _data.Path), ("LC_ALL", "pt_BR.UTF-8")];
            if (!Directory.Exists(_data["kernels"]))
            {
                Programs.Finish(Programs.Start(KernelCommand.Dotnet, TestData.Root, [Programs.Cli, "kernel", "install"], variables)).Succeeded();
            }

            return Programs.Start(program, TestData.Root, arguments, variables);
        }

        public void Dispose() => _data.Dispose();
    }
}
