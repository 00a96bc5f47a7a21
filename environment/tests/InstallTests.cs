using System.IO.Compression;

namespace EpiKit.Tests;

/// <summary>The packed tool, installed and used far from any clone, in a path with spaces and accents.</summary>
public sealed class InstallTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public async Task The_package_installs_and_its_study_runs_in_both_kernels()
    {
        Install(TestData.Root);
        using (var library = ZipFile.OpenRead(Directory.GetFiles(_folder["packages"], "EpiLib.*.nupkg").Single()))
        {
            Assert.NotNull(library.GetEntry("lib/net10.0/EpiLib.xml"));
        }

        Tool(_folder.Path, "new", "meu estudo ç").Succeeded();
        var study = _folder["meu estudo ç"];
        Tool(study, "run", "04").Succeeded();
        Assert.Equal("synthetic", (string?)Programs.Results(Path.Combine(study, "out"), "04-beta-identification")["data"]);

        var edited = _folder.Write("meu estudo ç/notebooks/04-beta-identification.ipynb", "mine");
        Directory.Delete(Path.Combine(study, "environment", "bin"), recursive: true);
        Tool(study, "new", ".").Succeeded();
        Assert.Equal("mine", File.ReadAllText(edited));
        Tool(_folder.Path, "new", "packages").Failed("is not empty");

        using var kernel = new StdioKernel(Path.Combine(study, "notebooks"));
        Assert.Equal("", await kernel.RunAsync("#load \"../environment/kit.csx\""));
        var figure = await kernel.RunAsync("""Figure.Fit(Smoothing.Identify(CaseSeries.FromFrame(Catalog.RsOnset.Frame("RS")), 11.3e6, 0.1))""");
        Assert.Contains("Plotly.newPlot", figure, StringComparison.Ordinal);
    }

    [Fact]
    public void A_clone_of_a_git_address_installs_and_runs_without_the_clone()
    {
        var git = Programs.OnPath("git");
        Assert.SkipWhen(git is null || !Path.Exists(Path.Combine(TestData.Root, ".git")), "Needs git, and a clone rather than a copy.");
        Programs.Finish(Programs.Start(git, _folder.Path, ["clone", "--quiet", new Uri(TestData.Root).AbsoluteUri, "clone"])).Succeeded();
        Install(_folder["clone"]);
        Directory.Move(_folder["clone"], _folder["gone"]);

        _folder.Write("casos.csv", "data;casos\n" + string.Concat(Enumerable.Range(0, 60).Select(day => Invariant($"{new DateOnly(2024, 1, 1).AddDays(day):dd/MM/yyyy};{day * day + 1}\n"))));
        Tool(_folder.Path, "run", "08-your-outbreak", "--set", "file=casos.csv", "--set", "region=RS", "--set", "population=11377239").Succeeded();
        Assert.Equal("user", (string?)Programs.Results(_folder["out"], "08-your-outbreak")["data"]);

        var read = Tool(_folder.Path, "read", "casos.csv").Succeeded();
        Assert.StartsWith("date,cases\n2024-01-01,1\n2024-01-02,2\n", read.Output, StringComparison.Ordinal);
        Assert.Contains("day first", read.Errors, StringComparison.Ordinal);
    }

    public void Dispose()
    {
        // Git makes its objects read-only, and Windows will not delete those.
        Array.ForEach(Directory.GetFiles(_folder.Path, "*", SearchOption.AllDirectories), file => File.SetAttributes(file, FileAttributes.Normal));
        _folder.Dispose();
    }

    /// <summary>Packages come from the local cache, which the tests' own restore has filled.</summary>
    private void Install(string root)
    {
        Programs.Finish(Programs.Start(
            KernelCommand.Dotnet, root, ["pack", Path.Combine("environment", "cli"), "-o", _folder["packages"], "--disable-build-servers", "--source", _folder.Path])).Succeeded();
        Programs.Finish(Programs.Start(KernelCommand.Dotnet, root, ["pack", "lib", "--no-build", "-o", _folder["packages"]])).Succeeded();
        Programs.Finish(Programs.Start(KernelCommand.Dotnet, _folder.Path, ["tool", "install", "epikit", "--tool-path", _folder["tool"], "--source", _folder["packages"]])).Succeeded();
    }

    private Finished Tool(string folder, params string[] arguments) => Programs.Finish(Programs.Start(
        _folder[Path.Combine("tool", "epikit")], folder, arguments, ("EPIKIT_DATA", "synthetic"), ("DOTNET_ROOT", Path.GetDirectoryName(KernelCommand.Dotnet)!)));
}
