using CsCheck;

namespace EpiLib.Tests;

public class ForecasterTests
{
    private static readonly double[] Rhythm = [1.6, 1.3, 1.2, 1.2, 1.1, 0.4, 0.2];
    private static readonly IForecaster[] ForCases = [Forecaster.Default, Forecaster.Trend, Forecaster.DampedBeta, Forecaster.Baseline];

    // Daily counts with long zeros, tiny counts, falls, backlogs and gaps.
    private static readonly Gen<double[]> Untidy = Gen.Select(Gen.OneOfConst(0, 1, 30, 100_000), Gen.Int[0, 19], Gen.Int[0, 100], Gen.Int[1, 25]).Array[6, 12].Select(runs =>
        runs.SelectMany(run => Enumerable.Range(0, run.Item4).Select(day => run.Item2 switch
        {
            < 3 => double.NaN,
            < 5 when day == 0 => -5.0 * run.Item1,
            < 7 when day == 0 => 1000.0 * run.Item1,
            _ => Math.Round(run.Item1 * ((run.Item3 + 37 * day) % 100) / 70.0),
        })).ToArray());

    [Fact]
    public void Any_series_gets_a_finite_forecast_that_never_falls() => Check.ForAll(Gen.Select(Untidy, Untidy), p =>
    {
        CaseSeries Padded(double[] daily) => Totals([.. new double[14], .. daily]);
        var (cases, deaths) = (Padded(p.Item1), Padded(p.Item2));
        Forecast[] all =
        [
            .. ForCases.Select(forecaster => forecaster.Forecast(cases, 180)),
            Forecaster.Default.Forecast(History.Of("tiny", cases, population: 50), 180),
            Forecaster.Default.Forecast(History.OfDeaths("both", deaths, cases), 180),
        ];
        Assert.All(all, forecast =>
        {
            Assert.Equal(forecast.Prepend(forecast.Known).Order(), forecast.Prepend(forecast.Known));
            Assert.All([Period.Day(1), Period.Week(1), Period.Week(4), Period.Through(180)], period =>
            {
                var values = forecast.Over(period).Values;
                Assert.Equal(values.Order(), values);
                Assert.All(values, value => Assert.InRange(value, 0, 1e18));
            });
        });
    });

    [Fact]
    public void Nothing_after_an_origin_changes_a_forecast_in_any_region() => Check.ForAll(
        Gen.Select(Gen.Int[-20, 200].Array[50].Array[4], Untidy.Array[4], Untidy.Array[4]),
        p =>
        {
            // Two regions' cases and deaths agree up to day 50. After it they differ in every way, length included.
            History[] Regions(double[][] futures, bool deaths)
            {
                CaseSeries Series(int i) => Totals([.. p.Item1[i].Select(count => (double)count), .. futures[i], .. new double[14]]);
                return [.. Enumerable.Range(0, 2).Select(i => deaths ? History.OfDeaths(Invariant($"{i}"), Series(i + 2), Series(i), 1e10) : History.Of(Invariant($"{i}"), Series(i), 1e10))];
            }

            foreach (var (forecaster, deaths) in ForCases.Append(Forecaster.HeldBeta(0.1, 7).WithIntervals()).Select(f => (f, false)).Append((Forecaster.Default, true)).Append((Forecaster.LaggedCases, true)))
            {
                double[] Made(double[][] futures) => Numbers(Backtest.Run(forecaster, Regions(futures, deaths), [14], firstOrigin: 50, every: 30).Forecasts("0")[0]);
                var afresh = Numbers(forecaster.Forecast([.. Regions(p.Item2, deaths).Select(region => region.Until(Outbreaks.Start.AddDays(50)))], 14)[0]);
                Assert.Equal(afresh, Made(p.Item2));
                Assert.Equal(afresh, Made(p.Item3));
            }
        },
        count: 10);

    [Fact]
    public void A_region_that_ends_later_is_not_pooled()
    {
        var (early, late) = (History.Of("early", Steady(100, 1000)), History.Of("late", Wandering(1, 120)));
        Assert.Equal(Numbers(Forecaster.Default.Forecast(early, 14)), Numbers(Forecaster.Default.Forecast([early, late], 14)[0]));
    }

    [Fact]
    public void Other_regions_errors_widen_the_intervals()
    {
        var (calm, wild) = (History.Of("calm", Steady(120, 1000)), History.Of("wild", Wandering(1, 120)));
        var (alone, pooled) = (Forecaster.Default.Forecast(calm, 14).Over(Period.Week(2)), Forecaster.Default.Forecast([calm, wild], 14)[0].Over(Period.Week(2)));
        Assert.Equal(alone.Median, pooled.Median);
        Assert.True(pooled[0.975] > alone[0.975] && pooled[0.025] < alone[0.025]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Intervals_cover_what_they_claim(int week)
    {
        var regions = Enumerable.Range(0, 20).Select(i => History.Of(Invariant($"{i}"), Wandering(i, 400)));
        var scores = Backtest.Run(Forecaster.Default, regions, [28], firstOrigin: 100, every: 10).Scores(Period.Week(week));
        Assert.InRange(scores.Coverage(0.95), 0.90, 0.98);
        Assert.InRange(scores.Coverage(0.5), 0.42, 0.58);
    }

    [Fact]
    public void The_weekly_rhythm_goes_on() => Assert.All([Forecaster.Default, Forecaster.Trend, Forecaster.DampedBeta], forecaster =>
    {
        var forecast = forecaster.Forecast(Steady(72, 1000), 14);
        Assert.All(Enumerable.Range(1, 14), day => Check.Close(1000 * Rhythm[(71 + day) % 7], forecast.Over(Period.Day(day)).Median, 0.01));
    });

    [Theory]
    [InlineData(0, 50_000, "looks like a backlog")]
    [InlineData(3, 50_000, "looks like a backlog")]
    [InlineData(3, -20_000, "falls by 20,000")]
    [InlineData(0, 0, "not yet reported")]
    public void One_odd_report_is_noted_and_does_not_start_a_wave(int daysAgo, double count, string note)
    {
        var daily = Enumerable.Repeat(1000.0, 70).ToArray();
        daily[^(daysAgo + 1)] = count;
        var forecast = Forecaster.Default.Forecast(Totals(daily), 14);
        Assert.InRange(forecast.Over(Period.Week(2)).Median, 7000 / 1.5, 7000 * 1.5);
        Assert.Contains(note, Assert.Single(forecast.Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void A_stale_last_day_is_owed_to_the_next() =>
        Check.Close(2000, Forecaster.Default.Forecast(Totals([.. Enumerable.Repeat(1000.0, 70), 0]), 7).Over(Period.Day(1)).Median, 0.01);

    [Fact]
    public void A_rise_that_lasts_is_no_backlog()
    {
        var forecast = Forecaster.Default.Forecast(Totals([.. new double[60], .. Enumerable.Repeat(500.0, 7)]), 7);
        Assert.DoesNotContain(forecast.Notes, note => note.Contains("backlog", StringComparison.Ordinal));
        Assert.True(forecast.Over(Period.Week(1)).Median >= 3500);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(double.NaN)]
    public void Weekly_reports_give_weekly_forecasts(double between)
    {
        var weekly = Totals(Enumerable.Range(1, 140).Select(day => day % 7 == 0 ? 700 : between));
        Check.Close(700, Forecaster.Default.Forecast(weekly, 28).Over(Period.Week(4)).Median, 0.01);
        Assert.Equal(1, Backtest.Run(Forecaster.Default, weekly, [7, 28], firstOrigin: 14, every: 7).Scores(Period.Week(4)).Coverage(0.5));
    }

    [Fact]
    public void A_steep_rise_between_weekly_reports_is_no_backlog()
    {
        var weekly = Totals(new double[] { 10, 10, 20, 120 }.SelectMany(week => Enumerable.Repeat(double.NaN, 6).Append(week)));
        Assert.True(Forecaster.Default.Forecast(weekly, 7).Over(Period.Week(1)).Median > 120);
    }

    [Fact]
    public void After_long_zeros_none_is_likely_and_some_are_possible()
    {
        var week = Forecaster.Default.Forecast(Totals([.. Enumerable.Repeat(50.0, 30), .. new double[200]]), 7).Over(Period.Week(1));
        Assert.Equal(0, week.Median);
        Assert.InRange(week[0.99], 1, 10);
    }

    [Fact]
    public void A_small_population_bends_the_wave_sooner()
    {
        var cases = Totals(Enumerable.Range(0, 60).Select(day => 20 * Math.Exp(0.08 * day)));
        double Fourth(double? population) => Forecaster.DampedBeta.Forecast(History.Of("", cases, population), 28).Over(Period.Week(4)).Median;
        Assert.True(Fourth(1e6) < Fourth(1e7) && Fourth(1e7) < Fourth(null));
    }

    [Fact]
    public void Cases_foretell_a_turn_in_deaths()
    {
        static double Wave(int day) => 100 + 5000 * Math.Exp(-Math.Pow((day - 120) / 25.0, 2));
        var (cases, deaths) = (Totals(Enumerable.Range(0, 220).Select(Wave)), Totals(Enumerable.Range(0, 220).Select(day => 0.02 * Wave(day - 18))));
        Scores Third(IForecaster forecaster) => Backtest.Run(forecaster, [History.OfDeaths("", deaths, cases)], [21], firstOrigin: 90, every: 5).Scores(Period.Week(3));
        Assert.InRange(Third(Forecaster.LaggedCases).RelativeError(Third(Forecaster.Trend)), 0, 1);
    }

    [Fact]
    public void The_median_is_taken_day_by_day_on_a_log_scale()
    {
        static IForecaster Daily(double count) => Forecaster.Of("", (history, days) => Enumerable.Range(1, days).Select(day => history[^1] + day * count));
        Assert.Equal([15, 25], Forecaster.Median("odd", Daily(1000), Daily(1), Daily(10)).Forecast(Outbreaks.Of(5), 2));
        Assert.Equal([11, 17], Forecaster.Median("even", Daily(4), Daily(9)).Forecast(Outbreaks.Of(5), 2));
    }

    [Fact]
    public void The_baseline_repeats_the_last_week_give_or_take_past_changes()
    {
        var forecast = Forecaster.Baseline.Forecast(Totals([.. Enumerable.Repeat(100.0, 7), .. Enumerable.Repeat(120.0, 7)]), 28);
        Assert.Equal((840, (770, 910)), (forecast.Over(Period.Week(1)).Median, forecast.Over(Period.Week(1)).Central(0.5)));
        Assert.Equal((700, 980), forecast.Over(Period.Week(4)).Central(0.5));
    }

    [Fact]
    public void A_short_history_is_forecast_with_a_caution() =>
        Assert.Contains("rule of thumb", Assert.Single(Forecaster.Default.Forecast(Steady(14, 100), 28).Notes), StringComparison.Ordinal);

    [Fact]
    public void Mistakes_are_named()
    {
        var cases = Steady(30, 10);
        Check.Refused<ArgumentException>(() => Forecaster.Default.Forecast(Steady(13, 10), 7), "'Ensemble' needs 14 days", "there are 13", "longer series");
        Check.Refused<ArgumentException>(() => Forecaster.Default.Forecast(cases, 0), "1 or more");
        Check.Refused<ArgumentException>(() => Forecaster.Default.Forecast(cases, 7).Over(Period.Week(2)), "looks 7 days ahead");
        Check.Refused<ArgumentException>(() => Forecaster.LaggedCases.Forecast(cases, 7), "History.OfDeaths");
        Check.Refused<ArgumentException>(() => Forecaster.HeldBeta(0.1, 7).Forecast(cases, 7), "needs a population");
        Check.Refused<ArgumentException>(() => Forecaster.Median("none"), "no members");
        Check.Refused<ArgumentException>(() => History.Of("RS", cases, -1), "population of 'RS'");
        Check.Refused<ArgumentException>(() => History.OfDeaths("RS", cases, CaseSeries.Of(cases.End, [1])), "before the cases");
        Check.Refused<ArgumentException>(() => Period.Week(0), "day 1 or later");
    }

    private static double[] Numbers(Forecast forecast) => [.. forecast, .. forecast.Over(Period.Day(3)).Values, .. forecast.Over(Period.Week(2)).Values];

    /// <summary>Totals from one case on day 0. A daily count of NaN leaves that day's total unknown.</summary>
    private static CaseSeries Totals(IEnumerable<double> daily)
    {
        var total = 1.0;
        return Outbreaks.Of([1, .. daily.Select(count => double.IsNaN(count) ? count : total = Math.Max(1, total + count))]);
    }

    private static CaseSeries Steady(int days, double mean) => Totals(Enumerable.Range(0, days).Select(day => mean * Rhythm[day % 7]));

    private static CaseSeries Wandering(int unit, int days)
    {
        var (random, level, growth) = (Work.Stream(1, unit), 0.0, 0.0);
        double Noise(double sd) => MathNet.Numerics.Distributions.Normal.Sample(random, 0, sd);
        return Totals(Enumerable.Range(0, days).Select(day => Math.Round(500 * Rhythm[day % 7] * Math.Exp((level += growth = 0.95 * growth - 0.001 * level + Noise(0.008)) + Noise(0.1)))));
    }
}
