using static EpiLib.Model;
using static EpiLib.Sir;
using static EpiLib.Tests.Problems;

namespace EpiLib.Tests;

public class FitTests
{
    private static readonly Parameter Share = new("share"), Sd = new("sd");

    [Fact]
    public void The_school_matches_the_reference()
    {
        var fit = FitProblem.Of(School, [InBed], Rates).Fit();
        Assert.Equal((1.66923, 0.44345, 4121.94), (Math.Round(fit[Beta], 5), Math.Round(fit[Gamma], 5), Math.Round(fit.Sse, 2)));
        Assert.Equal(14 * (Math.Log(2 * Math.PI * fit.Sse / 14) + 1) + 6, fit.Aic, 1e-6);
        Assert.True(fit.Converged);
        Assert.Empty(fit.Notes);
    }

    [Theory]
    [InlineData(102, new[] { 0.80459, 0.27428, 0.10996, 0.01607, 4.573 })]
    [InlineData(108, new[] { 0.8352, 0.2709, 0.1114, 0.0136, 3.548 })]
    public void SIRD_matches_the_reference(int days, double[] expected)
    {
        var fit = FitProblem.Of(Sird.Outbreak(0.001), Brazil(Noise.LeastSquares, days), SirdUnknowns).Fit();
        Assert.All(expected[..4].Zip(SirdUnknowns), pair => Assert.Equal(pair.First, fit[pair.Second.Symbol], 5e-5));
        Assert.Equal(expected[4], Math.Log10(fit[Sird.S0]), 5e-4);
        Assert.Contains(fit.Notes, note => note.Contains("correlated", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(3.3, 7311.7)]
    [InlineData(3.64, 2982.1)]
    [InlineData(4, 2278.5)]
    [InlineData(5.32, 2188.9)]
    public void The_profile_of_s0_matches_the_reference(double log, double sse) =>
        Assert.Equal(sse, FitProblem.Of(Sird.Outbreak(0.001).With(Sird.S0, Math.Pow(10, log)), Brazil(Noise.LeastSquares), SirdUnknowns[..4]).Fit().Sse, 0.05);

    [Fact]
    public void The_sensitivities_are_exact_for_every_kind_of_unknown_series_and_noise()
    {
        var scenario = School.With(Intervention.Scale(Beta, 0.6, from: 4.5), Intervention.Add(Gamma, 0.1, from: 6), Intervention.Set(Beta, 1, from: 9, until: 11));
        Observed[] data =
        [
            InBed,
            Observed.Level("ratio", Beta * I / N, [0, 0.1, double.NaN, 0.2, 0.3, 0.2, 0.1]).With(Noise.Gaussian(Sd)),
            Observed.Cumulative("removed", R, [0, 1, 3, 9, 30, 80], Share).With(Noise.Poisson),
            Observed.New("cases", I, [20, 200, double.NaN, 90], period: 3, Share).With(Noise.NegativeBinomial(K)),
        ];
        Unknown[] unknowns =
        [
            .. Rates, Unknown.LogBetween(I, 0.1, 10), Unknown.Between(N, 700, 900), Unknown.Between(Share, 0, 1), Unknown.LogBetween(K, 0.01, 1), Unknown.Between(Sd, 0, 1),
        ];
        var likelihood = FitProblem.Of(scenario, data, unknowns, Solver.Rk4(0.25)).Likelihood;
        double[] places = [0.17, 0.1, 0.6, 0.4, 0.7, 0.5, 0.2];
        double At(int moved, double by) => likelihood.At([.. places.Select((place, i) => i == moved ? place + by : place)]);
        Assert.All(likelihood.Expand(places)!.Slope.Index(), slope => Check.Close((At(slope.Index, 1e-6) - At(slope.Index, -1e-6)) / 2e-6, slope.Item, 1e-5));
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1e-3)]
    [InlineData(1e-7)]
    public void The_negative_binomial_has_its_mean_and_variance(double k)
    {
        var mass = Enumerable.Range(0, 900).Select(y => (Y: y, P: Math.Exp(Noise.NegativeBinomial(k).LogLikelihood(y, 20, k)))).ToArray();
        Assert.Equal(1, mass.Sum(m => m.P), 1e-8);
        Assert.Equal(20 + k * 400, mass.Sum(m => m.P * (m.Y - 20) * (m.Y - 20)), 1e-6);
    }

    [Fact]
    public void A_users_model_and_its_start_are_recovered_from_exact_data_with_gaps()
    {
        var (e, sigma) = (new Compartment("E"), new Parameter("sigma"));
        var seirs = Of(Flow(S, e, Beta * S * I / N), Flow(e, I, sigma * e), Flow(I, R, Gamma * I), Flow(R, S, R / 90)).With(N, 1e5).With(S, N - e).With(Gamma, 0.2);
        var run = Solver.Adaptive(1e-11).Solve(seirs.With(e, 25).With(Beta, 0.6).With(sigma, 0.3), 150);
        var fit = FitProblem.Of(
            seirs,
            [Observed.Level("ill", I, run[I].Select((people, day) => day % 3 == 0 ? double.NaN : people))],
            [Unknown.Between(Beta, 0, 3), Unknown.Between(sigma, 0.01, 2), Unknown.LogBetween(e, 1, 1000)]).Fit();
        Assert.True(fit.Converged);
        Assert.All([(0.6, fit[Beta]), (0.3, fit[sigma]), (25, fit[e])], pair => Check.Close(pair.Item1, pair.Item2, 1e-5));
        Check.Close(run[R][150], fit.Predict(Observed.Level("other", R, [0]), until: 150)[150], 1e-5);
    }

    [Fact]
    public void Profile_intervals_cover_the_truth()
    {
        var random = new Random(1);
        var covered = Enumerable.Range(0, 200).Count(_ =>
            Simulated(0.45, 0.1, random, Unknown.Between(Beta, 0.1, 1), Unknown.LogBetween(K, 1e-3, 3)).Fit(starts: 1).Estimates[0] is { Low: < 0.45, High: > 0.45 });
        Assert.InRange(covered, 181, 198);
    }

    [Fact]
    public void A_bound_that_binds_is_reported()
    {
        var fit = FitProblem.Of(School, [InBed], [Unknown.Between(Beta, 0, 1.5), Rates[1]]).Fit();
        Assert.True(fit.Estimates[0] is { Value: 1.5, OnBound: true });
        Assert.StartsWith("beta sits on its bound, 1.5", fit.Notes[0], StringComparison.Ordinal);
    }

    [Fact]
    public void Two_factors_of_one_product_are_not_identifiable()
    {
        var model = Of(Flow(S, I, Beta * Share * S * I / N), Flow(I, R, Gamma * I)).With(N, 763).With(I, 1).With(S, N - I);
        var fit = FitProblem.Of(model, [InBed], [Unknown.Between(Beta, 1, 10), Unknown.Between(Share, 0.1, 1), Rates[1]]).Fit();
        Assert.Equal(1.66923, fit[Beta] * fit[Share], 1e-4);
        Assert.Equal([false, false, true], fit.Estimates.Select(estimate => estimate.Identifiable));
    }

    [Fact]
    public void Poisson_noise_on_overdispersed_counts_is_questioned() => Assert.Contains(
        FitProblem.Of(School, [InBed.With(Noise.Poisson)], Rates).Fit().Notes, note => note.Contains("times as much as its noise allows", StringComparison.Ordinal));

    [Fact]
    public void Problems_that_make_no_sense_are_refused()
    {
        Check.Refused<ArgumentException>(() => FitProblem.Of(School, [InBed], Rates[..1]), "No value is set for gamma");
        Check.Refused<ArgumentException>(() => FitProblem.Of(School, [InBed], [.. Rates, Unknown.Between(K, 0, 1)]), "unknown k is in neither");
        Check.Refused<ArgumentException>(() => FitProblem.Of(School, [InBed], [.. Rates, Rates[0]]), "beta is among the unknowns twice");
        Check.Refused<ArgumentException>(() => FitProblem.Of(School, [InBed.With(Noise.NegativeBinomial(K))], Rates), "use k, which has no value");
        Check.Refused<ArgumentException>(() => FitProblem.Of(School, [Observed.Level("x", I, [1, double.NaN, 5])], Rates), "3 values to estimate", "only 2 data");
        Check.Refused<ArgumentException>(() => FitProblem.Of(School.With(Beta, Schedule.Steps(1, (3, 2))), [InBed], Rates), "follows a schedule");
        Check.Refused<ArgumentException>(() => Observed.New("x", I, [1, -4]).With(Noise.Poisson), "'x' is -4 on day 2");
        Check.Refused<ArgumentException>(() => Observed.New("x", I, Outbreaks.Of(1, 2)), "not totals");
        Check.Refused<ArgumentException>(() => Unknown.LogBetween(Beta, 0, 1), "above 0 on a log scale");
    }

    [Fact]
    public void A_likelihood_that_is_nowhere_finite_is_explained()
    {
        Check.Refused<ArithmeticException>(() => FitProblem.Of(School, [Observed.Level("x", R, [5, 6, 7]).With(Noise.Poisson)], Rates).Fit(), "'x' is 5 on day 0");
        Check.Refused<ArithmeticException>(() => FitProblem.Of(School, [InBed], [Unknown.Between(Beta, -2, -1), Rates[1]]).Fit(), "S → I", "0 or more");
        Check.Refused<ArithmeticException>(() => FitProblem.Of(School, [Observed.Level("x", Expr.Log(-I), [1, 2, 3, 4])], Rates).Fit(), "NaN");
        Check.Refused<ArithmeticException>(
            () => FitProblem.Of(Of(Inflow(I, Beta * I * I)).With(I, 1), [InBed], [Unknown.Between(Beta, 1, 2)]).Fit(starts: 2), "blows up");
    }
}
