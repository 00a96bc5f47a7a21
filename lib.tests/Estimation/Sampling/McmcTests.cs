using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using static EpiLib.Tests.Problems;

namespace EpiLib.Tests;

public class McmcTests
{
    private static readonly double[] Counts = [2, 0, 3, 1, 4];

    /// <summary>Poisson arrivals at a rate with an Exponential(1) prior: the posterior is Gamma(11, 6).</summary>
    private static FitProblem Arrivals => FitProblem.Of(
        Model.Of(Model.Inflow(Sir.I, K)).With(Sir.I, 0),
        [Observed.New("arrivals", Sir.I, Counts).With(Noise.Poisson)],
        [Unknown.LogBetween(K, 1e-3, 50).WithPrior(new Exponential(1))],
        Solver.Euler(1));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_conjugate_posterior_is_matched_and_a_wrong_one_is_not(bool randomWalk)
    {
        var options = new McmcOptions { Draws = 10_000 };
        var posterior = randomWalk ? Mcmc.RandomWalk(Arrivals, [0.3], options) : Mcmc.Sample(Arrivals, options);
        double Distance(double shape) => posterior[K].Order().Select((draw, i) => Math.Abs(Gamma.CDF(shape, 6, draw) - i / 40_000.0)).Max();
        var allowed = 1.63 / Math.Sqrt(posterior.Marginals[0].BulkEss);
        Assert.True(posterior.Converged);
        Assert.InRange(Distance(11), 0, allowed);

        // The negative control: a shape of 10 is what a missing Jacobian of the log scale would give.
        Assert.InRange(Distance(10), 3 * allowed, 1);
    }

    [Fact]
    public void The_predictive_band_has_the_noise_in_it()
    {
        // The prediction is negative binomial with 11 successes at 6/7, whose quantiles these are.
        var band = Mcmc.Sample(Arrivals).Predict(Observed.New("next", Sir.I, Counts).With(Noise.Poisson), until: 9);
        Assert.Equal((9, 2, 0), (band.Count, band[8].Median, band[8].Low));
        Assert.InRange(band[8].High, 5, 6);
    }

    [Fact]
    public void The_sampler_finds_a_banana_from_a_poor_guess()
    {
        static double Banana(double[] p) => -p[0] * p[0] / 2 - Math.Pow(p[1] - 0.5 * p[0] * p[0], 2) / (2 * 0.25);
        var draws = new Sampler(Banana, new() { WarmUp = 3000, Draws = 20_000 }).Run(new([3, -3], CreateMatrix.DenseIdentity<double>(2) / 100), null).Draws.SelectMany(chain => chain).ToArray();
        Assert.Equal(1, draws.Select(p => p[0]).Variance(), 0.05);
        Assert.Equal(0.5, draws.Average(p => p[1]), 0.03);
        Assert.Equal(0.75, draws.Select(p => p[1]).Variance(), 0.08);
    }

    [Fact]
    public void The_school_matches_the_reference()
    {
        Unknown[] unknowns = [Rates[0].WithPrior(new Normal(2, 1)), Rates[1].WithPrior(new Normal(0.4, 0.5)), Unknown.Between(K, 0, 5).WithPrior(new Exponential(5))];
        var found = Mcmc.Sample(FitProblem.Of(School, [InBed.With(Noise.NegativeBinomial(K))], unknowns)).Marginals.Take(2).SelectMany(m => new[] { m.Mean, m.Interval.Low, m.Interval.High });
        Assert.All(new[] { 1.737, 1.636, 1.849, 0.542, 0.456, 0.638 }.Zip(found), pair => Assert.Equal(pair.First, pair.Second, 0.008));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void SIRD_matches_the_reference(int seed)
    {
        var posterior = Mcmc.Sample(FitProblem.Of(Sird.Outbreak(0.001), Brazil(Noise.Gaussian(1)), SirdUnknowns), new() { Seed = seed });
        Assert.All(posterior.Marginals, marginal => Assert.InRange(Math.Min(marginal.BulkEss, marginal.TailEss), 2000, 20_000));
        Assert.All(new[] { 0.16, 0.5, 0.84 }.Zip([0.8036, 0.8044, 0.8051], [4.49, 4.61, 4.79]), q =>
        {
            Assert.Equal(q.Second, posterior[Sird.Alpha].Quantile(q.First), 1e-4);
            Assert.Equal(q.Third, Math.Log10(posterior[Sird.S0].Quantile(q.First)), 0.02);
        });
    }

    [Fact]
    public void Intervals_cover_a_truth_drawn_from_the_prior()
    {
        var random = new Random(1);
        var places = Enumerable.Range(0, 100).Select(seed =>
        {
            var (beta, dispersion) = (0.3 + 0.3 * random.NextDouble(), 0.02 * Math.Pow(25, random.NextDouble()));
            var problem = Simulated(beta, dispersion, random, Unknown.Between(Sir.Beta, 0.3, 0.6), Unknown.LogBetween(K, 0.02, 0.5));
            return Mcmc.Sample(problem, new() { Chains = 2, WarmUp = 200, Draws = 500, Seed = seed })[Sir.Beta].Count(draw => draw < beta) / 1000.0;
        }).ToArray();
        Assert.InRange(places.Count(place => place is > 0.025 and < 0.975), 89, 100);
        Assert.InRange(places.Count(place => place is > 0.25 and < 0.75), 37, 63);
    }

    [Theory]
    [InlineData(1e-5)]
    [InlineData(1e7)]
    public void A_bad_chain_gets_a_loud_warning(double step)
    {
        var posterior = Mcmc.RandomWalk(Arrivals, [step]);
        Assert.False(posterior.Converged);
        Assert.StartsWith("DO NOT TRUST THESE DRAWS", posterior.Notes[0], StringComparison.Ordinal);
    }

    [Fact]
    public void A_seed_fixes_the_draws()
    {
        Assert.Equal(Mcmc.Sample(Arrivals)[K], Mcmc.Sample(Arrivals)[K]);
        Assert.NotEqual(Mcmc.Sample(Arrivals)[K], Mcmc.Sample(Arrivals, new() { Seed = 2 })[K]);
    }

    [Fact]
    public void Progress_is_reported_and_cancellation_stops_the_work()
    {
        using var stop = new CancellationTokenSource();
        var seen = new List<double>();
        var progress = new Listener(share =>
        {
            seen.Add(share);
            if (share > 0.5)
            {
                stop.Cancel();
            }
        });
        Assert.Throws<OperationCanceledException>(() => Mcmc.Sample(Arrivals, new() { Progress = progress, Cancellation = stop.Token }));
        Assert.Equal(seen.Order(), seen);
        Assert.InRange(seen[^1], 0.5, 0.8);
    }

    [Fact]
    public void Bad_options_are_refused()
    {
        Check.Refused<ArgumentException>(() => Mcmc.Sample(Arrivals, new() { Draws = 0 }), "at least 20 draws");
        Check.Refused<ArgumentException>(() => Mcmc.RandomWalk(Arrivals, [1, 1]), "one step size", "k");
    }

    private sealed class Listener(Action<double> heard) : IProgress<double>
    {
        public void Report(double value) => heard(value);
    }
}
