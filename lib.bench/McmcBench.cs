using MathNet.Numerics.Statistics;

namespace EpiLib.Bench;

/// <summary>The SIRD posterior of notebook 02, beside emcee over odeint at the same tolerance.</summary>
internal static class McmcBench
{
    private const double Tolerance = 1e-8;

    public static void Run(Report report)
    {
        double[][] data = [.. new[] { Catalog.JhuConfirmed, Catalog.JhuRecovered, Catalog.JhuDeaths }
            .Select(set => set.Series("Brazil").Skip(35).Take(102).Select(count => count / 1000).ToArray())];
        Observed[] series = [Observed.Cumulative("confirmed", Sir.I, data[0]), Observed.Level("recovered", Sir.R, data[1]), Observed.Level("deaths", Sird.D, data[2])];
        Unknown[] unknowns =
        [
            Unknown.Between(Sird.Alpha, 0.3, 1.3), Unknown.Between(Sir.Beta, 0, 2), Unknown.Between(Sird.Rho, 0, 1), Unknown.Between(Sird.Delta, 0, 0.5),
            Unknown.LogBetween(Sird.S0, 100, Math.Pow(10, 5.33)),
        ];
        var problem = FitProblem.Of(Sird.Outbreak(0.001), series.Select(s => s.With(Noise.Gaussian(1))), unknowns, Solver.Adaptive(Tolerance));

        // Our time includes finding the mode, the warm-up and the diagnostics.
        var posterior = Mcmc.Sample(problem);
        var ours = Enumerable.Range(2, 5).Select(seed =>
        {
            var seconds = Measure.Once(() => posterior = Mcmc.Sample(problem, new() { Seed = seed }));
            return posterior.Marginals.Min(marginal => marginal.BulkEss) / seconds;
        }).Median();

        // emcee is handed our draws to start from, so it pays for no search and no burn-in.
        var starts = Enumerable.Range(0, 32).Select(walker => unknowns.Select(u => posterior[u.Symbol][500 * walker]).ToArray());
        var emcee = Peer.Ask<EmceeAnswer>(Peer.Python, "sird_emcee.py", new { data, starts, Tolerance });
        Console.WriteLine($"Median alpha: ours {posterior[Sird.Alpha].Median():F4}, emcee's {emcee.Alpha:F4}. We use {Environment.ProcessorCount} cores, and emcee one.");
        var theirs = emcee.Ess / emcee.Seconds;
        report.Target($"{ours:N0} effective samples a second against emcee's {theirs:F1}: {ours / theirs:N0} times as many (target: 100)", ours >= 100 * theirs);
    }

    private sealed record EmceeAnswer(double Seconds, double Ess, double Alpha);
}
