using CsCheck;
using Deedle;

namespace EpiLib.Tests;

public class CaseSeriesTests
{
    [Fact]
    public void A_series_survives_a_round_trip_through_a_frame() => Check.ForAll(Gen.Int[-20, 100].Array[0, 30], middle =>
    {
        var cases = Outbreaks.Of([1, .. middle.Select(count => count < 0 ? double.NaN : count), 200]);
        var back = CaseSeries.FromFrame(cases.ToFrame());
        Assert.Equal(cases.Start, back.Start);
        Assert.Equal(cases, back);
    });

    [Fact]
    public void A_frame_may_have_a_date_column_in_any_order_with_gaps()
    {
        var frame = Frame.FromRecords(new[] { new { date = new DateTime(2020, 3, 4), total = 9 }, new { date = new DateTime(2020, 3, 1), total = 2 } });
        Assert.Equal([2, double.NaN, double.NaN, 9], CaseSeries.FromFrame(frame, "total"));
        Check.Refused<ArgumentException>(() => CaseSeries.FromFrame(frame), "no column 'cases'", "date, total");
    }

    [Fact]
    public void A_frame_that_is_not_one_series_is_refused()
    {
        var row = new { date = "2020-03-01", cases = 1 };
        Check.Refused<ArgumentException>(() => CaseSeries.FromFrame(Frame.FromRecords(new[] { row, row })), "2 rows for 2020-03-01");
        Check.Refused<ArgumentException>(() => CaseSeries.FromFrame(Frame.FromRecords(new[] { new { cases = 1 } })), "not a date");
    }

    [Fact]
    public void Day_0_is_the_first_case()
    {
        var cases = Outbreaks.Of(0, 0, 2, 3, 7, 8);
        Assert.Equal(Outbreaks.Start.AddDays(2), cases.FromFirstCase().Start);
        Assert.Equal([2, 3, 7], cases.FromFirstCase(2));
        Assert.Equal([2, 3, 7, 8], cases.FromFirstCase(int.MaxValue));
        Check.Refused<ArgumentException>(() => cases.FromFirstCase(0), "days is 0");
        Check.Refused<ArgumentException>(() => Outbreaks.Of(0, 0).FromFirstCase(), "no case");
    }

    [Fact]
    public void A_missing_day_is_not_zero() => Assert.Equal([2, double.NaN, double.NaN, -1], Outbreaks.Of(1, 3, double.NaN, 9, 8).New());

    [Fact]
    public void A_series_does_not_change_with_its_source()
    {
        double[] totals = [1, 2];
        var cases = Outbreaks.Of(totals);
        totals[1] = 5;
        Assert.Equal(2, cases[1]);
    }

    [Fact]
    public void A_pause_in_reporting_is_noted() => Assert.EndsWith(
        "is the 9 days from 2020-03-21.", Assert.Single(Outbreaks.Accumulated(Enumerable.Range(0, 50).Select(day => day is >= 20 and < 29 ? 0.0 : 50)).Notes), StringComparison.Ordinal);

    [Fact]
    public void Daily_counts_given_as_totals_are_suspected()
    {
        Assert.Contains("look like new cases", Outbreaks.Of(5, 3, 8, 2, 9, 4, 7, 1, 6).Notes[0], StringComparison.Ordinal);
        Assert.Empty(Outbreaks.Driven(Outbreaks.Waves(200), 1e6, 0.1).Notes);
    }
}
