namespace EpiLib.Tests;

/// <summary>Scores on real data: the European hub's rounds, and Brazil's states.</summary>
public class SkillTests
{
    private static readonly string Folder = Path.GetFullPath(Path.Combine(TestData.Root, "..", "shared", "hub"));
    private static readonly Lazy<HubTruth> Truth = new(() => new(Folder));
    private static readonly Lazy<ModelOutput> Ensemble = new(() => ModelOutput.Read(Path.Combine(Folder, "ensemble.csv")));
    private static readonly Lazy<ModelOutput> Baseline = new(() => ModelOutput.Read(Path.Combine(Folder, "baseline.csv")));
    private static readonly Lazy<ModelOutput> Ours = new(() => HubRounds.Forecast(Folder, Forecaster.Default));

    [Theory]
    [InlineData(HubRounds.Cases, new[] { 0.653, 0.731, 0.829, 0.915 }, new[] { 0.896, 0.805, 0.731, 0.681 })]
    [InlineData(HubRounds.Deaths, new[] { 0.691, 0.634, 0.643, 0.721 }, new[] { 0.943, 0.932, 0.924, 0.905 })]
    public void The_hub_ensembles_scores_match_the_reference(string target, double[] relative, double[] coverage)
    {
        var weeks = ByWeek(Ensemble, target);
        Assert.Equal(relative, weeks.Zip(ByWeek(Baseline, target), (own, flat) => Math.Round(own.RelativeWis(flat), 3)));
        Assert.Equal(coverage, weeks.Select(week => Math.Round(week.Coverage(0.95), 3)));
    }

    [Fact]
    public void One_score_and_the_number_scored_match_the_reference()
    {
        var cases = ByWeek(Ensemble, HubRounds.Cases);
        Assert.Equal(1874.4348, cases[0].Single(score => score.Region == "DE" && score.Origin == new DateOnly(2021, 10, 4)).Wis, 5e-5);
        Assert.Equal(6079, cases.Concat(ByWeek(Ensemble, HubRounds.Deaths)).Sum(week => week.Count));
    }

    [Theory]
    [InlineData(HubRounds.Cases)]
    [InlineData(HubRounds.Deaths)]
    public void The_default_beats_the_hub_ensemble_with_honest_intervals(string target) => Assert.All(ByWeek(Ours, target).Zip(ByWeek(Ensemble, target)), week =>
    {
        Assert.Equal(week.Second.Count, week.First.Count);
        Assert.InRange(week.First.RelativeWis(week.Second), 0, 1);
        Assert.InRange(week.First.Coverage(0.95), 0.90, 0.98);
        Assert.InRange(week.First.Coverage(0.5), 0.42, 0.58);
    });

    [Fact]
    public void In_Brazil_the_default_misses_by_a_quarter_less_than_the_papers_rule()
    {
        var set = TestData.Real(Catalog.BrazilStates);
        History[] states = [.. set.Regions.Where(name => name != "TOTAL").Select(name => History.Of(name, set.Series(name).FromFirstCase(), set.Population(name)))];
        int[] horizons = [7, 14, 30];
        var (ours, paper) = (Backtest.Run(Forecaster.Default.WithoutIntervals(), states, horizons, 100), Backtest.Run(Forecaster.HeldBeta(0.1, 7), states, horizons, 100));
        Assert.All(horizons, days => Assert.InRange(ours.NewCaseErrors(days).MeanAbsolute / paper.NewCaseErrors(days).MeanAbsolute, 0, 0.75));
    }

    private static Scores[] ByWeek(Lazy<ModelOutput> output, string target)
    {
        Assert.SkipUnless(Directory.Exists(Folder), $"Needs the European hub's forecasts and data in {Folder}.");
        return [.. Enumerable.Range(1, HubRounds.Weeks).Select(week => Truth.Value.Scores(output.Value, target, week))];
    }
}
