namespace EpiLib.Tests;

public class CoriTests
{
    /// <summary>Influenza in a Pennsylvania school in 2009 (Cauchemez et al., 2011), EpiEstim's example.</summary>
    private static readonly CaseSeries Flu = Outbreaks.Accumulated([1, 1, 0, 2, 5, 3, 3, 3, 6, 2, 5, 9, 13, 12, 13, 11, 12, 6, 6, 6, 3, 1, 0, 2, 0, 0, 0, 0, 2, 0, 2, 0]);

    private static readonly CoriOptions Covid = new(4.7, 2.9);

    [Fact]
    public void Every_window_matches_EpiEstim()
    {
        double[] expected =
        [
            1.7357977, 1.7491678, 1.5370581, 1.4318389, 1.4227247, 1.6353733, 1.6639845, 1.6161467, 1.4344239, 1.4087217, 1.2479472, 1.0821477,
            0.9371671, 0.8196564, 0.6910352, 0.5896765, 0.4992206, 0.4729631, 0.4176319, 0.2978682, 0.2400880, 0.4573477, 0.6734382, 0.8591897,
            0.9975352,
        ];
        var found = Cori.Estimate(Flu, new(2.6, 1.5) { FewestCases = 0 });
        Assert.Equal(expected.Length, found.Count);
        Assert.All(expected.Zip(found), pair => Assert.Equal(pair.First, pair.Second.Mean, 1e-7));
        Assert.Equal(1.0287437, found[0].Interval.Low, 1e-7);
        Assert.Equal(2.6247813, found[0].Interval.High, 1e-7);
    }

    [Fact]
    public void Too_few_cases_a_gap_and_a_backlog_are_withheld()
    {
        string Last(Func<int, double> daily, int gap = -1) =>
            Cori.Estimate(Outbreaks.Of([.. Outbreaks.Accumulated(Enumerable.Range(0, 60).Select(daily)).Select((total, day) => day == gap ? double.NaN : total)]), Covid)[^1].Withheld;
        Assert.Equal(("", "too few cases", "missing or negative days", "a backlog"), (Last(_ => 20), Last(_ => 1), Last(_ => 20, gap: 57), Last(day => day == 56 ? 300 : 20)));
    }

    [Fact]
    public void A_steady_series_that_starts_late_has_R_of_one_or_none() => Assert.All(
        Cori.Estimate(Outbreaks.Of([.. Enumerable.Range(0, 60).Select(day => 1e6 + 5e4 * day)]), Covid).Where(r => r.Withheld == "" || r.Date > Outbreaks.Start.AddDays(20)),
        r => Assert.InRange(r.Interval.High, 1, 1.06));

    [Fact]
    public void No_state_or_country_has_an_absurd_estimate() => Assert.All(new[] { Catalog.BrazilStates, Catalog.JhuConfirmed }, set => Assert.All(set.Regions, region =>
    {
        var cases = set.Series(region).FromFirstCase();
        Assert.All(Cori.Estimate(cases, Covid), r => Assert.True(r.Withheld != "" ? double.IsNaN(r.Mean) : r.Interval.Low > 0 && r.Mean <= 8 && r.Mean < r.Interval.High));
        Assert.All(Growth.Estimate(cases), growth => Assert.True(growth.Rate.Low < growth.Rate.High));
    }));

    [Fact]
    public void Growth_is_the_same_from_daily_and_weekly_rows()
    {
        var daily = Outbreaks.Accumulated(Enumerable.Range(0, 43).Select(day => 100 * Math.Pow(2, day / 10.0) * (day % 7 == 0 ? 0.2 : 1)));
        var weekly = Outbreaks.Of([.. daily.Select((total, day) => day % 7 == 0 ? total : double.NaN)]);
        Assert.All(Growth.Estimate(daily), growth => Assert.Equal(10, growth.DoublingDays, 1e-9));
        Assert.Equal(Growth.Estimate(daily)[^1], Growth.Estimate(weekly)[^1]);
    }
}
