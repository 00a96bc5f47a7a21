using System.Text.RegularExpressions;

namespace EpiKit.Tests;

/// <summary>Sweeps on the cluster that <c>.ci/with-slurm</c> starts, whose arrays hold three tasks.</summary>
public sealed class SweepSlurmTests : IDisposable
{
    private readonly SweepStudy _study = new();

    [Theory]
    [InlineData("MaxArraySize            = 1001\nMaxJobCount             = 10000", 1001)]
    [InlineData("MaxArraySize = 100001\nSchedulerParameters = bf_continue,max_array_tasks=40", 40)]
    [InlineData("MaxArraySize = 1001\nMaxJobCount = 50", 25)]
    public void The_array_limit_is_the_lowest_that_the_cluster_sets(string config, int limit) => Assert.Equal(limit, Slurm.ArrayLimit(config));

    [Fact]
    public void An_array_within_the_limit_and_its_merge_job_give_the_local_summary()
    {
        NeedsSlurm();
        TestData.Real(Catalog.RsOnset);
        const string Out = "it's $(touch hacked) 100%a";
        _study.Notebook("int x = 0;", """
            if (x == 4) Environment.Exit(3);
            Results.Value("v", Catalog.RsOnset.Series("RS")[100 + x] * new Random(x).NextDouble());
            """);
        _study.Sweep("--grid", "x=1..7", "--jobs", "1").Failed("1 run did not finish");

        // The tasks are held back until the data are nowhere but in the sweep's folder.
        string[] command = ["--grid", "x=1..7", "--out", Out, "--slurm", "--partition", "other", "--time", "0:20:00", "--mem", "900M", "--sbatch", "hold"];
        Programs.Finish(_study.Start(command, _study.MirrorOnly(Catalog.RsOnset))).Succeeded();
        Directory.Delete(_study.Folder["mirror"], recursive: true);

        var name = new Slurm(new(_study.Folder[Out])).JobName;
        Assert.Equal(Enumerable.Repeat("other 20:00 900M", 3 + 1), Call("squeue", "--array", "--noheader", "--name", name, "--format=%P %l %m").Trim().Split('\n'));
        _study.Sweep(command).Failed("Slurm is still working", $"scancel --name {name}");
        _study.Sweep("--grid", "x=1..7", "--out", Out).Failed("Slurm is still working");

        Call("scontrol", "release", Jobs(name));
        AwaitJobs(name);
        Assert.Equal(_study.Summary(), _study.Summary(Out));
        Assert.Equal(File.ReadAllText(_study.Folder["out/index.html"]), File.ReadAllText(_study.Folder[$"{Out}/index.html"]));
        Assert.Equal(3 + 1, Directory.GetFiles(_study.Folder[$"{Out}/slurm"], "*.log").Length);
        Assert.Empty(Directory.GetFiles(_study.Folder.Path, "hacked", SearchOption.AllDirectories));
    }

    [Fact]
    public void After_a_cancelled_task_the_same_command_submits_only_what_is_missing()
    {
        NeedsSlurm();
        _study.Notebook("int x = 0;", """
            if (x == 2 && !File.Exists("stuck")) { File.Create("stuck").Dispose(); await Task.Delay(-1); }
            Results.Value("v", x);
            """);
        string[] command = ["--grid", "x=1..3", "--slurm", "--jobs", "1"];
        _study.Sweep([.. command, "--partition", "nowhere"]).Failed("invalid partition", "sinfo");
        var array = Regex.Match(_study.Sweep(command).Succeeded().Output, @"job array (\d+)").Groups[1].Value;
        _study.Await("stuck");
        Call("scancel", array);
        AwaitJobs(new Slurm(new(_study.Folder["out"])).JobName);
        Assert.Equal(["1", "", ""], _study.Column("v"));

        _study.Ran();
        _study.Sweep([.. command, "--wait"]).Succeeded();
        Assert.Equal(["2", "3"], _study.Ran().Select(run => run.X));
        Assert.Equal(["1", "2", "3"], _study.Column("v"));
    }

    public void Dispose() => _study.Dispose();

    private static void NeedsSlurm() =>
        Assert.SkipWhen(Environment.GetEnvironmentVariable("EPIKIT_TEST_SLURM") is null, "Needs a Slurm of its own: run the tests through .ci/with-slurm.");

    private string Call(string program, params string[] arguments) => Programs.Finish(Programs.Start(program, _study.Folder.Path, arguments)).Succeeded().Output;

    private string Jobs(string name) => string.Join(',', Call("squeue", "--noheader", "--name", name, "--format=%F").Split('\n', StringSplitOptions.RemoveEmptyEntries).Distinct());

    private void AwaitJobs(string name)
    {
        for (var tries = 0; Jobs(name) != ""; tries++)
        {
            Assert.True(tries < 1200, "The jobs hung.");
            Thread.Sleep(500);
        }
    }
}
