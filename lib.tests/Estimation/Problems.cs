using MathNet.Numerics.Distributions;
using static EpiLib.Sir;

namespace EpiLib.Tests;

/// <summary>Fitting problems that several tests share.</summary>
internal static class Problems
{
    public static readonly Parameter K = new("k");

    public static readonly Scenario School = Sir.Model.With(N, 763).With(I, 1).With(S, N - I);

    /// <summary>Boys in bed in an English boarding school (BMJ, 1978).</summary>
    public static readonly Observed InBed = Observed.Level("In bed", I, [3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4], firstDay: 1);

    public static readonly Unknown[] Rates = [Unknown.Between(Sir.Beta, 0, 10), Unknown.Between(Sir.Gamma, 0, 5)];

    public static readonly Unknown[] SirdUnknowns =
    [
        Unknown.Between(Sird.Alpha, 0.3, 1.3), Unknown.Between(Sir.Beta, 0, 2), Unknown.Between(Sird.Rho, 0, 1), Unknown.Between(Sird.Delta, 0, 0.5),
        Unknown.LogBetween(Sird.S0, 100, Math.Pow(10, 5.33)),
    ];

    /// <summary>Brazil from 2020-02-26, in thousands.</summary>
    public static Observed[] Brazil(Noise noise, int days = 102)
    {
        double[] Thousands(DataSet set) => [.. TestData.Real(set).Series("Brazil").Skip(35).Take(days).Select(count => count / 1000)];
        return
        [
            Observed.Cumulative("confirmed", I, Thousands(Catalog.JhuConfirmed)).With(noise),
            Observed.Level("recovered", R, Thousands(Catalog.JhuRecovered)).With(noise),
            Observed.Level("deaths", Sird.D, Thousands(Catalog.JhuDeaths)).With(noise),
        ];
    }

    /// <summary>Negative binomial new cases of an outbreak among 20,000 with gamma 0.2.</summary>
    public static FitProblem Simulated(double beta, double dispersion, Random random, params Unknown[] unknowns)
    {
        var scenario = Outbreak(20_000, beta, 0.2, infected: 10);
        var left = Solver.Rk4().Solve(scenario, 50)[S];
        var counts = left.Zip(left.Skip(1), (before, after) =>
            (double)Poisson.Sample(random, (before - after) * MathNet.Numerics.Distributions.Gamma.Sample(random, 1 / dispersion, 1 / dispersion)));
        return FitProblem.Of(scenario, [Observed.New("cases", I, counts).With(Noise.NegativeBinomial(K))], unknowns, Solver.Rk4());
    }
}
