namespace EpiKit.Tests;

/// <summary>The command line, on small notebooks of its own.</summary>
public sealed class RunTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public void Set_values_are_typed_and_never_become_code()
    {
        const string Text = "\"; throw new Exception(); //</script>";
        Programs.Notebook(_folder, "n", """var x = 0.5; int[] a = [1]; var d = new DateOnly(2020, 1, 1); var s = ""; bool b = false; double? auto = null;""", """
            auto ??= 7;
            Results.Value("sum", x + a.Sum() + d.Day + s.Length + (b ? 1000 : 0));
            """);
        Run("n.ipynb", "--set", "x=1e2", "--set", "a=2,3", "--set", "d=2021-02-20", "--set", $"s={Text}", "--set", "b=true").Succeeded();
        var results = Programs.Results(_folder["out"], "n");
        Assert.Equal(1125 + Text.Length, (double)results["values"]!["sum"]!);
        Assert.Equal((1, Text, 7), ((int)results["format"]!, (string?)results["parameters"]!["s"], (int)results["parameters"]!["auto"]!));
    }

    [Theory]
    [InlineData("gama=1", "no parameter 'gama'", "n: gamma, days")]
    [InlineData("gamma=0,2", "'0,2' is not a number", "0.25")]
    [InlineData("days=1+1", "'1+1' is not a whole number", "days")]
    [InlineData("weeks=2", "twice is worked out from weeks", "next cell")]
    [InlineData("gamma", "name=value", "--set")]
    public void A_bad_set_is_explained(string pair, string cause, string remedy)
    {
        Programs.Notebook(_folder, "n", "double gamma = 0.1; int days = 1, weeks = 1, twice = 2 * weeks;");
        Run("n.ipynb", "--set", pair).Failed(cause, remedy);
        Assert.False(Directory.Exists(_folder["out"]));
    }

    [Theory]
    [InlineData("var a = 1;\nvar b = nope;", "n, cell 3, line 2: CS0103")]
    [InlineData("var a = 1;\n\nSolver.Rk4(step: 9);\na", "n, cell 3, line 3: The step is 9")]
    [InlineData("#!csharp\nvar a = 0;\nvar b = 1 / a;", "n, cell 3, line 3: Attempted to divide")]
    public void A_failing_cell_is_located_and_the_earlier_export_stays_whole(string code, string message)
    {
        Programs.Notebook(_folder, "n", "var x = 1;", """Table.Of("t", "A table", [1]).Column("x", x => x)""");
        Run("n.ipynb").Succeeded();
        var before = Snapshot();
        Programs.Notebook(_folder, "n", "var x = 2;", code);
        Run("n.ipynb").Failed(message);
        Assert.Equal(before, Snapshot());
    }

    [Fact]
    public void One_failure_stops_no_other_notebook_and_the_index_keeps_earlier_papers()
    {
        Programs.Notebook(_folder, "early", "");
        Programs.Notebook(_folder, "bad", "throw new Exception();");
        Programs.Notebook(_folder, "late", "");
        Run("early").Succeeded();
        Run("bad", "late").Failed("Not exported: bad.");
        Assert.Matches("(?s)early.html.*late.html", File.ReadAllText(_folder["out/index.html"]));
    }

    [Fact]
    public void A_new_export_removes_its_own_stale_tables_and_nothing_else()
    {
        Programs.Notebook(_folder, "n", """var name = "old";""", """Table.Of(name, "A table", [1]).Column("x", x => x)""");
        Run("n").Succeeded();
        _folder.Write("out/n/mine.csv", "kept");
        Run("n", "--set", "name=new").Succeeded();
        Assert.Equal(["mine.csv", "new.csv", "results.json"], Directory.GetFiles(_folder["out/n"]).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void Mistakes_on_the_command_line_are_explained()
    {
        Programs.Notebook(_folder, "n", "");
        _folder.Write("broken.ipynb", "{\"cells\": 3}");
        _folder.Write("site/index.html", "mine");
        Run("nothing").Failed("names no notebook", "04-beta-identification");
        Run("broken").Failed("not a Jupyter notebook");
        Run("n", "--out", ".").Failed("would overwrite", "n.ipynb");
        Run("n", "--out", "site").Failed("would overwrite", "index.html");
        Run("n", "--data", "fake").Failed("synthetic");
    }

    [Fact]
    public void Missing_data_fall_back_unless_real_data_are_demanded()
    {
        Programs.Notebook(_folder, "n", "", """Catalog.RsOnset.Frame("RS")""");
        Finished Without(params string[] arguments) => Programs.Finish(Programs.Start(
            KernelCommand.Dotnet, _folder.Path, [Programs.Cli, .. arguments], ("EPIKIT_DATA_MIRROR", _folder["none"]), ("EPIKIT_DATA_CACHE", _folder["cache"])));
        Without("run", "n", "--data", "real").Failed("n, cell 3, line 1", "has no Data_Regions_RS.csv");
        Assert.Contains("SYNTHETIC stand-in for rs-onset", Without("run", "n").Succeeded().Output, StringComparison.Ordinal);
        Assert.Contains("rs-onset: missing", Without("data", "list").Succeeded().Output, StringComparison.Ordinal);
        Without("data", "pull").Failed("rs-onset", "jhu-deaths");
    }

    [Fact]
    public void A_notebook_can_use_a_NuGet_package()
    {
        // The tests' own restore has put this one in the local package cache.
        Programs.Notebook(_folder, "n", "", "#r \"nuget: CsCheck, 4.9.1\"", """Results.Value("v", typeof(CsCheck.Gen).Assembly.GetName().Version.Major);""");
        Programs.Finish(Programs.Start(KernelCommand.Dotnet, _folder.Path, [Programs.Cli, "run", "n"], ("RestoreSources", _folder.Path), ("NuGetAudit", "false"))).Succeeded();
        Assert.Equal(4, (int)Programs.Results(_folder["out"], "n")["values"]!["v"]!);
    }

    [Fact]
    public void An_interrupt_stops_an_endless_cell_and_writes_nothing()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs signals.");
        Programs.Notebook(_folder, "n", "", "File.Create(\"started\").Dispose();\nwhile (true) { }");

        // A background job inherits an ignored SIGINT, so this sends SIGTERM, which takes the same path.
        var process = Programs.Start(KernelCommand.Dotnet, _folder.Path, [Programs.Cli, "run", "n"]);
        SpinWait.SpinUntil(() => File.Exists(_folder["started"]) || process.HasExited, TimeSpan.FromMinutes(5));
        Programs.Finish(Programs.Start("sh", _folder.Path, ["-c", Invariant($"kill {process.Id}")])).Succeeded();
        Programs.Finish(process).Failed("Stopped.");
        Assert.False(Directory.Exists(_folder["out"]));
    }

    public void Dispose() => _folder.Dispose();

    private Finished Run(params string[] arguments) => Programs.Epikit(_folder.Path, ["run", .. arguments]);

    private Dictionary<string, string> Snapshot() => Directory.GetFiles(_folder["out"], "*", SearchOption.AllDirectories).ToDictionary(path => path, File.ReadAllText);
}
