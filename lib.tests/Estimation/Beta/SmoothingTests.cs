using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EpiLib.Tests;

public class SmoothingTests
{
    private static readonly double[] Truth = Outbreaks.Waves(350);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void It_recovers_beta_through_noise_and_a_weekly_rhythm(int seed)
    {
        var cases = Noisy(seed);
        var smooth = Smoothing.Identify(cases, 1e7, 0.1);
        Assert.InRange(Miss(smooth), 0, 0.008);
        Assert.InRange(Miss(smooth), 0, Miss(DayByDay.Identify(cases, 1e7, 0.1)) / 5);
        Assert.Equal(smooth.CrossValidation.MinBy(score => score.Error).Penalty, smooth.Penalty);
        Assert.Empty(smooth.Notes);
    }

    [Fact]
    public void A_larger_penalty_is_smoother()
    {
        var roughness = new[] { 1e2, 1e4, 1e6 }.Select(penalty => Smoothing.Identify(Noisy(1), 1e7, 0.1, penalty).Beta)
            .Select(beta => beta.Zip(beta.Skip(1), (a, b) => (b - a) * (b - a)).Sum()).ToArray();
        Assert.True(roughness[0] > roughness[1] && roughness[1] > roughness[2]);
    }

    [Fact]
    public void Weekly_rows_are_enough()
    {
        var weekly = Outbreaks.Of([.. Outbreaks.Driven(Truth, 1e7, 0.1, 10).Select((total, day) => day % 7 == 0 ? total : double.NaN)]);
        Assert.InRange(Miss(Smoothing.Identify(weekly, 1e7, 0.1)), 0, 0.01);
    }

    [Fact]
    public void A_long_gap_makes_no_false_wave()
    {
        var whole = Outbreaks.Driven([.. Enumerable.Repeat(0.2, 120)], 5e4, 0.1);
        var smooth = Smoothing.Identify(Outbreaks.Of([.. whole.Select((total, day) => day is > 40 and < 70 ? double.NaN : total)]), 5e4, 0.1);
        Assert.All(smooth.Beta, beta => Assert.Equal(0.2, beta, 0.01));
    }

    [Fact]
    public void A_series_that_starts_in_mid_epidemic_says_so() => Assert.Contains(
        Smoothing.Identify(Outbreaks.Of([.. Enumerable.Range(0, 90).Select(day => 1e6 + 500 * day)]), 1e7, 0.1).Notes,
        note => note.StartsWith("The series starts at 1,000,000 cases", StringComparison.Ordinal));

    [Fact]
    public void A_short_series_says_that_its_penalty_is_a_default()
    {
        var smooth = Smoothing.Identify(Outbreaks.Of(1, 2, 4, 7, 11), 1e4, 0.1);
        Assert.Empty(smooth.CrossValidation);
        Assert.Contains("too few to choose", smooth.Notes[0], StringComparison.Ordinal);
        Check.Refused<ArgumentException>(() => Smoothing.Identify(smooth.Cases, 1e4, 0.1, penalty: -1), "penalty is -1");
    }

    private static double Miss(BetaFit fit) => fit.Beta.Zip(Truth, (found, real) => found - real).Skip(30).RootMeanSquare();

    private static CaseSeries Noisy(int seed)
    {
        var random = new Random(seed);
        double[] rhythm = [0.4, 0.5, 1.4, 1.3, 1.2, 1.2, 1];
        var daily = Outbreaks.Driven(Truth, 1e7, 0.1, 10).New()
            .Select((mean, day) => (double)Poisson.Sample(random, mean * rhythm[day % 7] * Gamma.Sample(random, 50, 50)));
        return Outbreaks.Accumulated(daily.Prepend(10));
    }
}
