using System.Text.Json.Nodes;

namespace EpiKit.Tests;

/// <summary>The kit's own notebooks under <c>epikit run</c>.</summary>
public sealed class NotebookTests(Exports exports) : IDisposable
{
    private const string Identification = "04-beta-identification";

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Notebooks => Programs.Notebooks;

    [Theory]
    [MemberData(nameof(Notebooks))]
    public void A_notebook_is_stored_without_outputs_in_short_cells(string name)
    {
        var notebook = new Notebook(Path.Combine(TestData.Root, "notebooks", name + ".ipynb"));
        Assert.All(JsonNode.Parse(File.ReadAllText(notebook.Path))!["cells"]!.AsArray(), cell => Assert.Empty(cell!["outputs"]?.AsArray() ?? []));
        Assert.All(notebook.Cells.Where(cell => cell.IsCode), cell => Assert.InRange(cell.Source.Split('\n').Length, 2, 20));
        Assert.Single(notebook.Cells, cell => cell.HasParameters);
        Assert.Single(notebook.Cells, cell => cell.Source.Contains("#load", StringComparison.Ordinal));
    }

    [Theory]
    [MemberData(nameof(Notebooks))]
    public void On_real_data_every_claim_is_judged_and_every_failure_has_a_reason(string name)
    {
        var results = ResultsFile.Read(Path.Combine(exports.Folder("real"), name))!;
        Assert.Equal(DataKind.Real, results.Data);
        Assert.NotEmpty(results.Claims);
        Assert.All(results.Claims, claim => Assert.Equal(claim.Reason == "" ? "reproduced" : "not reproduced", claim.Verdict));
        Assert.All(results.Inputs, input => Assert.Equal(Catalog.All.Single(set => set.Name == input.Name).Entry.Sha256, input.Sha256));
        Assert.DoesNotContain("class=\"synthetic\"", File.ReadAllText(Path.Combine(exports.Folder("real"), name + ".html")), StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Notebooks))]
    public void On_stand_ins_everything_says_so(string name)
    {
        var folder = exports.Folder("synthetic");
        Assert.Equal("synthetic", (string?)Programs.Results(folder, name)["data"]);
        Assert.Matches($"{name}.html in .* SYNTHETIC data", exports.Console("synthetic"));

        // A claim that is still judged cannot depend on the data, so it has the figure that it has on real data.
        var judged = ResultsFile.Read(Path.Combine(folder, name))!.Claims.Where(claim => claim.Reason != "Not judged, as the data are synthetic.");
        Assert.All(judged, claim => Assert.Contains(claim, Catalog.All.All(set => set.Kind == DataKind.Real) ? ResultsFile.Read(Path.Combine(exports.Folder("real"), name))!.Claims : [claim]));
        Assert.Contains($"{name}.html", File.ReadAllText(Path.Combine(folder, "index.html")), StringComparison.Ordinal);
        Assert.Contains("display_data", File.ReadAllText(Path.Combine(folder, name + ".ipynb")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("01-sir-derivations", "fit.beta", 0.39128, 5e-6)]
    [InlineData("02-sird-brazil-fit", "source.confirmed", 634.5727, 5e-5)]
    [InlineData("02-sird-brazil-fit", "source.deaths", 30.7038, 5e-5)]
    [InlineData("02-sird-brazil-fit", "fit.sse", 2180.51, 0.005)]
    [InlineData("02-sird-brazil-fit", "plain.sse", 135_430, 0.5)]
    [InlineData("02-sird-brazil-fit", "posterior.log10s0", 4.61, 0.02)]
    [InlineData("03-quarantine-scenarios", "peak.lifted.percent", 38.55, 0.005)]
    [InlineData("03-quarantine-scenarios", "peak.half.percent", 18.30, 0.005)]
    [InlineData("03-quarantine-scenarios", "peak.seventy.day", 122, 0)]
    [InlineData("03-quarantine-scenarios", "infected.day31", 3957, 0.5)]
    [InlineData("03-quarantine-scenarios", "alpha.jhu", 1.424, 5e-4)]
    [InlineData("03-quarantine-scenarios", "beta.world", 0.487, 5e-4)]
    [InlineData("06-compartment-models", "school.sse", 4121.94, 0.005)]
    [InlineData(Identification, "rmse.256", 94_962, 1)]
    [InlineData(Identification, "rmse.1", 0, 0.001)]
    [InlineData("05-forecast-errors", "error.onset.7.7.mean", -0.14, 0.005)]
    [InlineData("05-forecast-errors", "error.onset.7.180.mae", 136.30, 0.005)]
    [InlineData("05-forecast-errors", "error.reported.1.60.sd", 638.44, 0.005)]
    public void Results_hold_the_reference_values(string name, string key, double expected, double within) =>
        Assert.Equal(expected, (double)Programs.Results(exports.Folder("real"), name)["values"]![key]!, within);

    [Fact]
    public void Beta_is_saved_for_days_1_to_n()
    {
        var lines = File.ReadAllLines(Path.Combine(exports.Folder("real"), Identification, "beta.csv"));
        Assert.Equal((771, "date,beta"), (lines.Length, lines[0]));
        Assert.StartsWith("2020-06-18,0.143750", lines[100], StringComparison.Ordinal);
        Assert.True((double)Programs.Results(exports.Folder("real"), Identification)["seconds"]!["identify"]! > 0);
    }

    [Fact]
    public void Values_do_not_depend_on_culture_time_zone_or_cores()
    {
        Programs.Finish(Programs.Start(
            KernelCommand.Dotnet,
            _folder.Path,
            [Programs.Cli, "run", "--data", "synthetic"],
            ("LC_ALL", "tr_TR.UTF-8"),
            ("TZ", "Pacific/Kiritimati"),
            ("DOTNET_PROCESSOR_COUNT", "1"))).Succeeded();
        var tables = Directory.GetFiles(_folder["out"], "*.csv", SearchOption.AllDirectories).Select(path => Path.GetRelativePath(_folder["out"], path)).ToArray();
        Assert.NotEmpty(tables);
        Assert.All(tables, table => Assert.Equal(File.ReadAllText(Path.Combine(exports.Folder("synthetic"), table)), File.ReadAllText(Path.Combine(_folder["out"], table))));
        Assert.All(Notebooks, name => Assert.Equal(
            Programs.Results(exports.Folder("synthetic"), name.Data)["values"]!.ToJsonString(), Programs.Results(_folder["out"], name.Data)["values"]!.ToJsonString()));
    }

    [Fact]
    public void A_changed_parameter_suspends_the_verdicts_that_depend_on_it()
    {
        TestData.Real(Catalog.BrazilStates);
        Programs.Epikit(_folder.Path, "run", "04", "--set", "region=rj").Succeeded();
        var results = ResultsFile.Read(Path.Combine(_folder["out"], Identification))!;
        Assert.Equal(17_264_943, results.Parameters["population"].GetDouble());
        Assert.Contains("region is RJ, where the source has RS", results.Claims[^1].Reason, StringComparison.Ordinal);
        Assert.Equal(("reproduced", "not judged"), (results.Claims[0].Verdict, results.Claims[^1].Verdict));
        Assert.Contains(results.Warnings, warning => warning.Contains("falls", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(90)]
    public void A_users_file_gives_back_its_known_beta(int days)
    {
        double[] beta = [.. Enumerable.Range(1, days).Select(day => day < 40 ? 0.45 : 0.15)];
        var run = Solver.Rk4().Solve(Sir.Outbreak(5e4, Schedule.Daily(beta), 0.2), days);
        _folder.Write("meus casos.csv", "date,cases\n" + string.Concat(run[Sir.S].Select((s, day) => Invariant($"{new DateOnly(2024, 1, 1).AddDays(day):O},{5e4 - s}\n"))));
        Programs.Epikit(_folder.Path, "run", "04", "--set", "file=meus casos.csv", "--set", "population=5e4", "--set", "gamma=0.2").Succeeded();

        var found = File.ReadLines(Path.Combine(_folder["out"], Identification, "beta.csv")).Skip(1).Select(line => (double)JsonNode.Parse(line.Split(',')[1])!);
        Assert.Equal(beta, found.Select(value => Math.Round(value, 6)));
        Assert.Equal("user", (string?)Programs.Results(_folder["out"], Identification)["data"]);
    }

    [Theory]
    [InlineData(1, 1, "cases days", "No forecast can be made")]
    [InlineData(9, 1, "cases days rt", "growth rate cannot be told")]
    [InlineData(3, 7, "beta cases days forecast growth rt", "How good the forecast is cannot be told")]
    [InlineData(12, 7, "backtest beta cases days forecast growth rt", "Cases are doubling every 10.0 days")]
    public void An_outbreak_report_tells_what_it_can_and_says_what_it_cannot(int rows, int spacing, string told, string said)
    {
        _folder.Write("cases.csv", "date,total_cases\n" + string.Concat(Enumerable.Range(0, rows).Select(row =>
            Invariant($"{new DateOnly(2024, 1, 1).AddDays(row * spacing):O},{Math.Round(200 * Math.Pow(2, row * spacing / 10.0)) - 180}\n"))));
        Programs.Epikit(_folder.Path, "run", "08", "--set", "file=cases.csv").Succeeded();
        var values = ResultsFile.Read(Path.Combine(_folder["out"], "08-your-outbreak"))!.Values;
        Assert.Equal(told.Split(' '), values.Keys.Select(key => key.Split('.')[0]).Distinct().Order());
        Assert.Contains(said, File.ReadAllText(_folder["out/08-your-outbreak.html"]), StringComparison.Ordinal);
    }

    public void Dispose() => _folder.Dispose();
}
