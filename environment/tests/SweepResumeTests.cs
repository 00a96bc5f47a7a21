using System.Diagnostics;

namespace EpiKit.Tests;

/// <summary>What a sweep does after an interruption, and after a change to what it was made from.</summary>
public sealed class SweepResumeTests : IDisposable
{
    private readonly SweepStudy _study = new();

    [Fact]
    public void After_a_kill_no_worker_is_left_and_only_the_missing_runs_are_done()
    {
        _study.Notebook("int x = 0;", """
            if (x == 3 && !File.Exists("stuck")) { File.Create("stuck").Dispose(); await Task.Delay(-1); }
            Results.Value("v", new Random(x).NextDouble());
            """);
        string[] grid = ["--grid", "x=1..4", "--jobs", "1"];
        using var sweep = _study.Start(grid);
        _study.Await("stuck", sweep);
        _study.Sweep(grid).Failed("Another sweep is running");
        using var worker = Process.GetProcessById(_study.Ran()[0].Process);
        sweep.Kill();
        Assert.True(worker.WaitForExit(TimeSpan.FromMinutes(5)));

        _study.Sweep(grid).Succeeded();
        Assert.Equal(["3", "4"], _study.Ran().Select(run => run.X));
        Assert.Equal(Enumerable.Range(1, 4).Select(x => Invariant($"{new Random(x).NextDouble()}")), _study.Column("v"));
    }

    [Fact]
    public void A_failed_write_or_a_damaged_record_loses_no_other_run()
    {
        _study.Notebook("int x = 0;", """Results.Value("v", x);""");
        string[] grid = ["--grid", "x=1..3", "--jobs", "1"];
        _study.Sweep(grid).Succeeded();
        var (whole, runs) = (_study.Summary(), _study.Column("run"));
        _study.Ran();

        // A file in the place of a run's folder makes its write fail, as a full disk would.
        _study.Folder.Write($"out/{runs[1]}/run.json", "{\"format\": 1, \"se");
        Directory.Delete(_study.Folder[$"out/{runs[2]}"], recursive: true);
        var obstacle = _study.Folder.Write($"out/{runs[2]}", "");
        var stopped = _study.Sweep(grid);
        stopped.Failed("cannot write", "Finished runs are safe");
        Assert.Contains("run.json is damaged", stopped.Output, StringComparison.Ordinal);
        Assert.Equal(["2", "3"], _study.Ran().Select(run => run.X));

        File.Delete(obstacle);
        _study.Sweep(grid).Succeeded();
        Assert.Equal(["3"], _study.Ran().Select(run => run.X));
        Assert.Equal(whole, _study.Summary());

        _study.Folder.Write("out/sweep.json", "{\"format\": 2}");
        _study.Sweep(grid).Failed("has format 2");
    }

    [Fact]
    public void A_changed_notebook_script_or_file_is_refused_until_redo_replaces_what_depends_on_it()
    {
        const string Parameters = """var file = ""; var x = 0;""", Cell = """Results.Value("v", Factor * double.Parse(File.ReadAllText(file)));""";
        Array.ForEach([("a.txt", "1"), ("b.txt", "2"), ("my.csx", "const int Factor = 10;")], file => _study.Folder.Write(file.Item1, file.Item2));
        _study.Notebook(Parameters, "#load \"my.csx\"", Cell);
        string[] grid = ["--grid", "file=a.txt,b.txt", "--jobs", "1", "--data", "synthetic"];
        _study.Sweep(grid).Succeeded();
        var before = _study.Summary();
        _study.Ran();

        _study.Notebook(Parameters, "#load \"my.csx\"", Cell + " ");
        _study.Sweep(grid).Failed("n.ipynb has changed", "--redo");
        _study.Notebook(Parameters, "#load \"my.csx\"", Cell);
        _study.Folder.Write("my.csx", "const int Factor = 11;");
        _study.Sweep(grid).Failed("2 runs", "my.csx has changed");
        _study.Folder.Write("my.csx", "const int Factor = 10;");
        _study.Folder.Write("b.txt", "3");
        _study.Sweep(grid).Failed("1 run", "b.txt has changed");
        Assert.Equal(before, _study.Summary());

        // What an editor saves besides the cells is no change.
        _study.Folder.Write("n.ipynb", File.ReadAllText(_study.Folder["n.ipynb"]).Replace("\"nbformat_minor\":4", "\"nbformat_minor\":5", StringComparison.Ordinal));
        _study.Sweep([.. grid, "--redo"]).Succeeded();
        Assert.Single(_study.Ran());
        Assert.Equal(["10", "30"], _study.Column("v"));
    }

    [Fact]
    public void A_file_that_changes_during_a_sweep_is_not_mixed_in()
    {
        _study.Folder.Write("in.txt", "1");
        _study.Notebook("""var file = "in.txt"; var x = 0;""", """Results.Value("v", double.Parse(File.ReadAllText(file))); if (x == 1) File.WriteAllText(file, "22");""");
        _study.Sweep("--grid", "x=1,2", "--jobs", "1").Failed("in.txt has changed", "left out");
        Assert.Equal(["stale", "ok"], _study.Column("status"));
        Assert.Equal(["", "22"], _study.Column("v"));
    }

    [Fact]
    public void A_worker_that_starts_after_the_notebook_has_changed_does_not_run_it()
    {
        _study.Notebook("int x = 0;", """File.WriteAllText("n.ipynb", File.ReadAllText("n.ipynb").Replace("x = 0", "x = 1")); Environment.Exit(1);""");
        _study.Sweep("--grid", "x=1,2", "--jobs", "1").Failed("n.ipynb has changed since the sweep began");
        Assert.Equal(["failed", "missing"], _study.Column("status"));
    }

    [Fact]
    public void A_case_file_is_watched_even_if_no_parameter_names_it()
    {
        _study.Folder.Write("cases.csv", "date,cases\n2020-03-01,1\n2020-03-02,2\n");
        _study.Notebook("int x = 0;", """CaseFile.Read("cases.csv");""");
        _study.Sweep("--grid", "x=1").Succeeded();
        Assert.DoesNotContain("epikit é", File.ReadAllText(_study.Folder[$"out/{_study.Column("run")[0]}/run.json"]), StringComparison.Ordinal);
        _study.Folder.Write("cases.csv", "date,cases\n2020-03-01,1\n2020-03-02,3\n");
        _study.Sweep("--grid", "x=1").Failed("cases.csv has changed");
    }

    [Fact]
    public void Real_and_synthetic_data_are_never_mixed()
    {
        var variables = _study.MirrorOnly(Catalog.RsOnset);
        TestData.Real(Catalog.JhuDeaths);
        _study.Notebook("int x = 0;", "var regions = (x == 1 ? Catalog.RsOnset : Catalog.JhuDeaths).Regions;");
        Finished Partial(params string[] more) => Programs.Finish(_study.Start(["--grid", "x=1,2", "--jobs", "1", .. more], variables));

        Partial("--data", "real").Failed("jhu-deaths data cannot be had");
        Assert.Contains("stand-ins for every data set", Partial().Succeeded().Output, StringComparison.Ordinal);
        Assert.Equal(["synthetic", "synthetic"], _study.Column("data"));
        _study.Sweep("--grid", "x=1..3").Failed("were synthetic and are now real");
    }

    public void Dispose() => _study.Dispose();
}
