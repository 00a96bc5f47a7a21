using MathNet.Numerics.LinearAlgebra;

namespace EpiLib;

/// <summary>How long to sample, and how to watch it. The same options give the same draws on any number of threads.</summary>
public sealed record McmcOptions
{
    /// <summary>The number of chains, which run in parallel.</summary>
    public int Chains { get; init; } = 4;

    /// <summary>The steps that each chain takes first and discards.</summary>
    public int WarmUp { get; init; } = 1000;

    /// <summary>The draws that each chain keeps.</summary>
    public int Draws { get; init; } = 4000;

    /// <summary>The seed.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>Told the share of the work that is done, on the calling thread.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Stops the sampling with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }
}

/// <summary>Samples the posterior of a <see cref="FitProblem"/>. Chains start scattered about its highest mode.</summary>
public static class Mcmc
{
    /// <summary>
    /// The default sampler. It straightens the posterior along its least certain unknown, and its warm-up learns the shape;
    /// then most moves are fresh draws from that shape and
    /// the rest a random walk, each accepted or refused by the Metropolis-Hastings rule.
    /// </summary>
    public static Posterior Sample(FitProblem problem, McmcOptions? options = null) => Run(problem, options ?? new(), null);

    /// <summary>Random-walk Metropolis with independent normal steps of fixed sizes, as many papers use.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="steps">The standard deviation of each unknown's step, in order; in log10 for one on a log scale.</param>
    /// <param name="options">The options.</param>
    public static Posterior RandomWalk(FitProblem problem, IEnumerable<double> steps, McmcOptions? options = null)
    {
        double[] sizes = [.. steps];
        return sizes.Length == problem.Unknowns.Length && sizes.All(size => size is > 0 and <= double.MaxValue)
            ? Run(problem, options ?? new(), [.. problem.Unknowns.Zip(sizes, (u, size) => size / (u.IsLog ? Math.Log10(u.High / u.Low) : u.High - u.Low))])
            : throw new ArgumentException($"Give one step size above 0 for each of: {string.Join(", ", problem.Symbols.Select(symbol => symbol.Name))}.");
    }

    private static Posterior Run(FitProblem problem, McmcOptions options, double[]? steps)
    {
        if (options is not { Chains: >= 1, WarmUp: >= 0, Draws: >= 20 } || (long)options.Chains * options.Draws > 20_000_000)
        {
            throw new ArgumentException("Give 1 chain or more, a warm-up of 0 or more, and at least 20 draws a chain but at most 20 million in all.");
        }

        options.Cancellation.ThrowIfCancellationRequested();
        Local? Expand(double[] places) => Expanded(problem, places);
        var modes = problem.Search(Expand, starts: 4, options.Seed);
        var ridge = steps is null ? new Ridge(Expand, modes[0]) : null;
        double[] Places(double[] point) => ridge?.Places(point) ?? point;

        var (draws, acceptance) = new Sampler(point => LogPosterior(problem, Places(point), inLogits: ridge is not null), options).Run(
            ridge?.Guess ?? new(modes[0].Places, modes[0].Local.Curvature.Inverse()),
            steps is null ? null : new(new(modes[0].Places, CreateMatrix.DenseOfDiagonalArray(Array.ConvertAll(steps, step => step * step))), 1));
        var byChain = Array.ConvertAll(draws, chain => Array.ConvertAll(chain, point => problem.Likelihood.Values(Places(point))));
        double[][][] values = [.. problem.Unknowns.Select((_, i) => Array.ConvertAll(byChain, chain => Array.ConvertAll(chain, draw => draw[i])))];
        return new(problem, values, acceptance, [.. MissedModes(problem, modes, values)]);
    }

    private static IEnumerable<string> MissedModes(FitProblem problem, Summit[] modes, double[][][] values) => modes.Skip(1)
        .Where(mode => mode.Converged && modes[0].Local.Value - mode.Local.Value < 5)
        .Where(mode => problem.Likelihood.Values(mode.Places).Index().Any(v => values[v.Index].SelectMany(chain => chain).ToArray() is var all
            && Math.Abs(v.Item - all.Average()) > all.Max() - all.Min()))
        .Take(1).Select(mode => $"DO NOT TRUST THESE DRAWS: the chains never reached another mode, at {problem.Describe(mode.Places)}. Choose one with the bounds or the priors.");

    private static double LogPosterior(FitProblem problem, double[] places, bool inLogits)
    {
        var prior = 0.0;
        for (var i = 0; i < places.Length; i++)
        {
            prior += places[i] is > 0 and < 1 ? problem.Unknowns[i].LogPrior(places[i]) + (inLogits ? Math.Log(places[i] * (1 - places[i])) : 0) : double.NaN;
        }

        return double.IsFinite(prior) ? prior + problem.Likelihood.At(places) : double.NegativeInfinity;
    }

    /// <summary>
    /// The log-posterior of the logits, whose modes are never on a bound. The priors' slopes and curvatures come from
    /// differences, so any distribution will do.
    /// </summary>
    private static Local? Expanded(FitProblem problem, double[] places)
    {
        var local = places.All(place => place is > 0 and < 1) ? problem.Likelihood.Expand(places) : null;
        for (var i = 0; i < places.Length && local is not null; i++)
        {
            var (p, q, unknown) = (places[i], 1 - places[i], problem.Unknowns[i]);
            var h = 1e-4 * p * q;
            var (below, here, above) = (unknown.LogPrior(p - h), unknown.LogPrior(p), unknown.LogPrior(p + h));
            local.Slope[i] += (above - below) / (2 * h) + 1 / p - 1 / q;
            local.Curvature[i, i] += Math.Max(0, (2 * here - above - below) / (h * h)) + 1 / (p * p) + 1 / (q * q);
            local = double.IsFinite(below + here + above) ? local with { Value = local.Value + here + Math.Log(p * q) } : null;
        }

        return local;
    }
}
