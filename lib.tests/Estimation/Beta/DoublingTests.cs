using CsCheck;

namespace EpiLib.Tests;

public class DoublingTests
{
    [Fact]
    public void Every_level_reaches_the_best_optimum_known()
    {
        double[] best = [637_390, 372_450, 94_962, 54_866, 12_401, 8_016.3, 4_251.1, 3_062.1, 2_413.9, 1_154.5, 0.001];
        var fit = Doubling.Identify(TestData.Reported, 11.3e6, 0.1);
        Assert.Equal([1024, 512, 256, 128, 64, 32, 16, 8, 4, 2, 1], fit.Levels.Select(level => level.BlockDays));
        Assert.All(fit.Levels.Zip(best), pair => Assert.InRange(pair.First.Rmse, 0, pair.Second * 1.001));
        Assert.All(fit.Levels, level => Assert.True(level is { Converged: true, Iterations: <= 25 }));
    }

    [Theory]
    [InlineData(false, new[] { 0.14375016, 0.09763971, 0.15130812, 0.06330656 })]
    [InlineData(true, new[] { 0.11953612, 0.06511996, 0.06874455, 0.11058425 })]
    public void Beta_matches_the_reference_and_the_exact_solution(bool onset, double[] expected)
    {
        var cases = onset ? TestData.Onset : TestData.Reported;
        var beta = Doubling.Identify(cases, 11.3e6, 0.1).Beta;
        Assert.All(new[] { 100, 200, 400, 600 }.Zip(expected), pair => Assert.Equal(pair.Second, beta[cases.Start.AddDays(pair.First)], 1e-8));
        Assert.All(beta.Zip(DayByDay.Identify(cases, 11.3e6, 0.1).Beta), pair => Assert.Equal(pair.Second, pair.First, 1e-9));
    }

    [Fact]
    public void A_plain_cold_start_fails_and_feedback_rescues_it()
    {
        var plain = Doubling.ColdStart(TestData.Reported, 11.3e6, 0.1, Stepping.Plain);
        Assert.True(plain is { Converged: false, Rmse: > 10_000 });
        Assert.Contains("had not converged", plain.Notes[^1], StringComparison.Ordinal);
        Assert.True(Doubling.ColdStart(TestData.Reported, 11.3e6, 0.1, Stepping.Feedback) is { Converged: true, Rmse: < 0.001, History.Count: < 60 });
    }

    [Fact]
    public void In_every_state_the_search_itself_reaches_the_exact_optimum() => Assert.All(Catalog.BrazilStates.Regions, region =>
    {
        var (cases, population) = (Catalog.BrazilStates.Series(region).FromFirstCase(), Catalog.BrazilStates.Population(region));
        var (fit, exact) = (Doubling.Identify(cases, population, 0.1), DayByDay.Identify(cases, population, 0.1));
        Assert.Equal(exact.Rmse, fit.Levels[^1].Rmse, 1e-4 + 1e-6 * exact.Rmse);
        Assert.All(fit.Levels, level => Assert.True(level.Converged));
    });

    [Fact]
    public void A_known_beta_is_recovered_for_any_length_population_and_gamma() =>
        Check.ForAll(Gen.Select(Gen.Int[1, 400], Check.Between(5, 9.5), Check.Between(0.03, 0.6), Gen.Int[1, 20]), p =>
        {
            var (truth, population, gamma) = (Outbreaks.Waves(p.Item1, p.Item3), Math.Pow(10, p.Item2), p.Item3);
            var fit = Doubling.Identify(Outbreaks.Driven(truth, population, gamma, p.Item4), population, gamma);

            // Once an outbreak has died out, its daily cases are lost in the rounding of the total, and say nothing of beta.
            var alive = fit.Cases.New().TakeWhile(count => count > 1e-3).Count();
            Assert.All(truth.Zip(fit.Beta).Take(alive), pair => Check.Close(pair.First, pair.Second, 1e-4));
        });

    [Fact]
    public void A_level_recovers_a_beta_that_is_constant_on_its_blocks()
    {
        double[] truth = [.. new[] { 0.3, 0.12, 0.2, 0.05 }.SelectMany(beta => Enumerable.Repeat(beta, 32)).Take(110)];
        var level = Doubling.Identify(Outbreaks.Driven(truth, 1e6, 0.1), 1e6, 0.1).Levels.Single(l => l.BlockDays == 32);
        Assert.Equal(4, level.Unknowns);
        Assert.All(truth.Zip(level.Fit.Beta), pair => Assert.Equal(pair.First, pair.Second, 1e-9));
    }

    [Fact]
    public void On_ragged_series_levels_never_worsen_and_end_at_the_optimum() => Check.ForAll(Gen.Int[-30, 100].Array[2, 90], daily =>
    {
        var cases = Outbreaks.Accumulated(daily.Select(count => (double)count));
        var fit = Doubling.Identify(cases, 1e5, 0.1);
        Assert.All(fit.Levels.Zip(fit.Levels.Skip(1)), pair => Assert.True(pair.Second.Rmse <= pair.First.Rmse));
        Assert.All(fit.Levels, level => Assert.Equal(level.Rmse, level.Fit.Rmse, 1e-9));
        Assert.All(fit.Levels.SelectMany(level => level.Fit.Beta), beta => Assert.InRange(beta, 0, 1e6));
        Assert.Equal(DayByDay.Identify(cases, 1e5, 0.1).Rmse, fit.Levels[^1].Rmse, 1e-4);
    });

    [Fact]
    public void A_total_that_falls_gets_its_best_fit_and_says_so()
    {
        var fit = Doubling.Identify(Outbreaks.Of(1, 4, 10, 20, 14, 30), 1e4, 0.1);
        Assert.All(new double[] { 1, 4, 10, 17, 17, 30 }.Zip(fit.Fitted), pair => Assert.Equal(pair.First, pair.Second, 1e-4));
        Assert.Equal(0, fit.Beta[3]);
        Assert.Contains(fit.Notes, note => note.Contains("falls on 1 day; the largest fall is 6 cases, on 2020-03-05", StringComparison.Ordinal));
        Assert.Contains(fit.Notes, note => note.Contains("no fit is exact", StringComparison.Ordinal));
    }

    [Fact]
    public void A_total_that_jumps_is_fitted_and_says_so()
    {
        var fit = Doubling.Identify(Outbreaks.Accumulated(Enumerable.Range(0, 60).Select(day => day == 30 ? 50_000.0 : 2)), 1e7, 0.1);
        Assert.InRange(fit.Rmse, 0, 1e-3);
        Assert.Contains("50,000 cases, on 2020-03-31", fit.Notes[0], StringComparison.Ordinal);
    }

    [Fact]
    public void Beta_is_constant_across_missing_days()
    {
        var whole = Outbreaks.Driven([.. Enumerable.Repeat(0.3, 20)], 1e5, 0.1);
        var fit = Doubling.Identify(Outbreaks.Of([.. whole.Select((total, day) => day is 3 or 4 or 8 or 19 ? double.NaN : total)]), 1e5, 0.1);
        Assert.Equal(16, fit.Levels[^1].Unknowns);
        Assert.All(fit.Beta, beta => Assert.Equal(0.3, beta, 1e-9));
        Assert.Contains("missing on 4 days", Assert.Single(fit.Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void An_outbreak_that_returns_after_long_silence_is_fitted_or_says_why_not()
    {
        var cases = Outbreaks.Accumulated(Enumerable.Range(0, 700).Select(day => day is < 10 or > 650 ? 3.0 : 0));
        var fit = Doubling.Identify(cases, 1e5, 0.5);
        Assert.True(fit.Rmse < 0.01 || fit.Notes.Any(note => note.StartsWith("No beta takes", StringComparison.Ordinal)));
        Assert.Equal(fit.Levels.Any(level => !level.Converged), fit.Notes.Any(note => note.Contains("did not converge", StringComparison.Ordinal)));
    }

    [Fact]
    public void The_fit_runs_the_declared_model()
    {
        var truth = Outbreaks.Waves(200);
        var fit = DayByDay.Identify(Outbreaks.Driven(truth, 1e5, 0.1), 1e5, 0.1);
        var run = Solver.Rk4().Solve(Sir.Outbreak(1e5, Schedule.Daily(truth), 0.1), 200);
        Assert.All(Sir.Model.Compartments, c => Check.Close(run[c][200], fit.Trajectory[c][200], 1e-9));
        Check.Close(truth[99] / 0.1 * run[Sir.S][99] / 1e5, fit.Reproduction[Outbreaks.Start.AddDays(100)], 1e-9);
    }

    [Fact]
    public void Impossible_problems_are_refused()
    {
        var cases = Outbreaks.Of(1, 5, 90);
        Check.Refused<ArgumentException>(() => Doubling.Identify(cases, 50, 0.1), "reaches 90 on 2020-03-03", "larger population");
        Check.Refused<ArgumentException>(() => Doubling.Identify(cases, double.NaN, 0.1), "population");
        Check.Refused<ArgumentException>(() => Doubling.Identify(cases, 1e3, -0.1), "gamma is -0.1");
        Check.Refused<ArgumentException>(() => Doubling.Identify(cases, 1e3, 10), "one over the infectious period");
        Check.Refused<ArgumentException>(() => Doubling.Identify(Outbreaks.Of(0, 1, 2), 1e3, 0.1), "FromFirstCase");
        Check.Refused<ArgumentException>(() => Doubling.Identify(Outbreaks.Of(1), 1e3, 0.1), "one day only");
    }
}
