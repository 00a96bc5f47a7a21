namespace EpiLib;

/// <summary>One unknown's posterior, and how well the chains explored it.</summary>
/// <param name="Symbol">What was estimated.</param>
/// <param name="Mean">The mean.</param>
/// <param name="Interval">The median and the central 95%.</param>
/// <param name="RHat">Rank-normalised split R-hat. Above 1.01, the chains disagree.</param>
/// <param name="BulkEss">How many independent draws these are worth, for the centre.</param>
/// <param name="TailEss">The same for the 5% and 95% quantiles.</param>
public sealed record Marginal(Symbol Symbol, double Mean, Interval Interval, double RHat, double BulkEss, double TailEss);

/// <summary>Draws from a posterior, as <see cref="Mcmc"/> returns them.</summary>
public sealed class Posterior
{
    private const int MostPaths = 1000;

    /// <summary>By unknown, chain and step.</summary>
    private readonly double[][][] _draws;

    internal Posterior(FitProblem problem, double[][][] draws, double acceptance, string[] warnings)
    {
        (Problem, _draws, Acceptance) = (problem, draws, acceptance);
        Marginals = [.. Work.Each(draws.Length, i =>
        {
            var (all, (rHat, bulk, tail)) = (this[problem.Symbols[i]], Convergence.Of(draws[i]));
            return new Marginal(problem.Symbols[i], all.Average(), Interval.Of(all), rHat, bulk, tail);
        })];
        Notes = [.. Doubt(), .. warnings];
    }

    /// <summary>Each unknown's summary and diagnostics.</summary>
    public IReadOnlyList<Marginal> Marginals { get; }

    /// <summary>The share of moves that were accepted.</summary>
    public double Acceptance { get; }

    /// <summary>Whether every R-hat is at most 1.01, every effective sample size at least 400, and no mode is known to be missed.</summary>
    public bool Converged => Notes.Count == 0;

    /// <summary>Why the draws cannot be trusted, if they cannot, and what to do.</summary>
    public IReadOnlyList<string> Notes { get; }

    internal FitProblem Problem { get; }

    /// <summary>All draws of an unknown, chain after chain. The same index gives the same draw for every unknown.</summary>
    public IReadOnlyList<double> this[Symbol symbol] => [.. _draws[Problem.IndexOf(symbol)].SelectMany(chain => chain)];

    /// <summary>An unknown's draws, chain by chain.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Chains(Symbol symbol) => [.. _draws[Problem.IndexOf(symbol)].Select(chain => chain.AsReadOnly())];

    /// <summary>
    /// The posterior predictive band of any series, noise included, from up to 1,000 draws: on each of its days, or on its
    /// <see cref="Observed.DaysUntil"/> a later day.
    /// </summary>
    public Band Predict(Observed series, int? until = null, int seed = 1)
    {
        var ((likelihood, index), days, draws) = (Problem.For(series), series.DaysUntil(until ?? series.LastDay), Thinned());
        return Band.Of(Work.Each(draws.Length, i =>
        {
            var (prediction, random) = (likelihood.Predict(draws[i], until ?? 0), Work.Stream(seed, i));
            var spread = likelihood.Spread(index, draws[i], prediction);
            return days.Select(day => series.Noise.Draw(random, prediction.At(index, day), spread)).ToArray();
        }));
    }

    /// <summary>Up to 1,000 draws of all unknowns, evenly spaced.</summary>
    internal double[][] Thinned()
    {
        var (length, total) = (_draws[0][0].Length, _draws[0].Length * _draws[0][0].Length);
        var count = Math.Min(MostPaths, total);
        return [.. Enumerable.Range(0, count).Select(i => (int)((long)i * total / count)).Select(n => Array.ConvertAll(_draws, chains => chains[n / length][n % length]))];
    }

    private IEnumerable<string> Doubt()
    {
        var bad = Marginals.Where(m => !(m.RHat <= 1.01 && Math.Min(m.BulkEss, m.TailEss) >= 400)).ToArray();
        if (bad.Length > 0)
        {
            var (rHat, least) = (bad.Max(m => double.IsNaN(m.RHat) ? double.PositiveInfinity : m.RHat), bad.Min(m => Math.Min(m.BulkEss, m.TailEss)));
            yield return Invariant(
                $"DO NOT TRUST THESE DRAWS: the chains have not mixed for {string.Join(", ", bad.Select(m => m.Symbol.Name))}. R-hat is up to {rHat:F2} (1.01 is the limit), and the effective sample size down to {(double.IsNaN(least) ? 0 : least):F0} (400 are needed). Take more draws and a longer warm-up, or fix an unknown that the data cannot identify.");
        }
    }
}
