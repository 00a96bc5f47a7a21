using CsCheck;

namespace EpiLib.Tests;

public class BacktestTests
{
    private static readonly int[] Horizons = [7, 14, 30, 60, 180];
    private static readonly IForecaster Still = Forecaster.Of("still", (history, days) => Enumerable.Repeat(history[^1], days));

    [Theory]
    [InlineData(true, 7, new[] { -0.14, -0.54, -2.96, -16.09, -103.63 }, new[] { 1.10, 3.04, 11.89, 50.11, 222.12 })]
    [InlineData(true, 1, new[] { -0.16, -0.78, -5.14, -33.84, -125.71 }, new[] { 2.28, 6.15, 25.58, 149.60, 301.67 })]
    [InlineData(false, 7, new[] { -0.36, -1.50, -9.64, -29.83, -85.67 }, new[] { 2.34, 6.96, 40.60, 89.78, 216.88 })]
    [InlineData(false, 1, new[] { -2.17, -8.06, -53.86, -176.25, -226.33 }, new[] { 28.01, 45.55, 267.87, 638.44, 434.13 })]
    public void Errors_match_the_reference(bool onset, int window, double[] means, double[] sds)
    {
        var test = Backtest.Run(Forecaster.HeldBeta(11.3e6, 0.1, window), onset ? TestData.Onset : TestData.Reported, Horizons, 100);
        Assert.Equal(means, Horizons.Select(days => Math.Round(test.TotalErrors(days).Mean, 2)));
        Assert.Equal(sds, Horizons.Select(days => Math.Round(test.TotalErrors(days).Sd, 2)));
    }

    [Fact]
    public void Absolute_errors_match_the_reference()
    {
        var test = Backtest.Run(Forecaster.HeldBeta(11.3e6, 0.1, 7), TestData.Onset, Horizons, 100);
        Assert.Equal([0.62, 1.77, 6.64, 26.46, 136.30], Horizons.Select(days => Math.Round(test.TotalErrors(days).MeanAbsolute, 2)));
    }

    [Fact]
    public void A_constant_beta_is_forecast_exactly()
    {
        var test = Backtest.Run(Forecaster.HeldBeta(1e6, 0.1, 7), Outbreaks.Driven([.. Enumerable.Repeat(0.2, 150)], 1e6, 0.1), [1, 30], 7);
        Assert.InRange(test.NewCaseErrors(30).MeanAbsolute, 0, 1e-8);
    }

    [Fact]
    public void Nothing_after_an_origin_changes_the_forecast_made_at_it() => Check.ForAll(
        Gen.Select(Gen.Int[-30, 90].Array[25], Gen.Int[-200, 200].Array[15], Gen.Int[0, 5000].Array[15]),
        p =>
        {
            // One forecaster for both runs, so that anything it remembered of the first future would show in the second.
            var forecaster = Forecaster.HeldBeta(1e6, 0.1, 3);
            CaseSeries Series(int[] future) => Outbreaks.Accumulated(p.Item1.Concat(future).Select(count => (double)count));
            double[] Made(int[] future) => [.. Backtest.Run(forecaster, Series(future), [5], 3).Outcomes(5).Take(22).Select(outcome => outcome.Predicted)];
            var afresh = Enumerable.Range(3, 22).Select(day => Forecaster.HeldBeta(1e6, 0.1, 3).Forecast(Series([]).Until(Outbreaks.Start.AddDays(day)), 5)[4]);
            Assert.Equal(afresh, Made(p.Item2));
            Assert.Equal(afresh, Made(p.Item3));
        });

    [Fact]
    public void A_forecaster_is_handed_the_series_up_to_its_origin()
    {
        var seen = new List<double[]>();
        var spy = Forecaster.Of("spy", (history, days) =>
        {
            seen.Add([.. history]);
            return new double[days];
        });
        Backtest.Run(spy, Outbreaks.Of(1, 2, 3, 4, 5), [2], 1);
        Assert.Equal([[1, 2], [1, 2, 3]], seen);
    }

    [Fact]
    public void Errors_follow_their_definitions()
    {
        var test = Backtest.Run(Still, Outbreaks.Of(10, 20, 20, 80), [1], 0);
        Assert.Equal([50, 0, 75], test.TotalErrors(1).Values);
        Assert.Equal([100, 100], test.NewCaseErrors(1).Values);
        Assert.Equal(1, test.NewCaseErrors(1).Undefined);
        Assert.Equal(50, test.TotalErrors(1).MedianAbsolute);
    }

    [Fact]
    public void Missing_days_are_counted_and_not_scored()
    {
        var test = Backtest.Run(Still, Outbreaks.Of(1, 2, double.NaN, 4, 5), [1], 0);
        Assert.Equal([2, 5], test.Outcomes(1).Select(outcome => outcome.Observed));
        Assert.StartsWith("2 forecasts are not scored", Assert.Single(test.Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void A_forecast_from_a_backlog_day_stays_within_the_population()
    {
        var forecast = Forecaster.HeldBeta(1e6, 0.1, 1).Forecast(Outbreaks.Of(1, 2, 3, 4, 9000), 60);
        Assert.All(forecast.Zip(forecast.Skip(1)), pair => Assert.InRange(pair.Second, pair.First, 1e6));
    }

    [Fact]
    public void Mistakes_are_named()
    {
        var cases = Outbreaks.Of(1, 2, 3, 4);
        Check.Refused<ArgumentException>(() => Backtest.Run(Still, cases, [7], 0), "ends on day 3", "shorter horizons");
        Check.Refused<ArgumentException>(() => Backtest.Run(Still, cases, [0], 0), "1 day or more");
        Check.Refused<ArgumentException>(() => Backtest.Run(Still, cases, [1], 0).Outcomes(2), "no horizon of 2 days");
        Check.Refused<ArgumentException>(() => Backtest.Run(Forecaster.HeldBeta(99, 0.1, 7), cases, [1], 1), "needs 7 days of history");
        Check.Refused<ArgumentException>(() => Backtest.Run(Forecaster.Of("bad", (_, _) => [double.NaN]), cases, [1], 0), "is NaN for day 1");
        Check.Refused<InvalidOperationException>(() => Backtest.Run(Forecaster.Of("short", (_, _) => [1]), cases, [2], 0), "'short' was asked for 2 days");
    }
}
