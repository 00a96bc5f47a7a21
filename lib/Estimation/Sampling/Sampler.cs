namespace EpiLib;

/// <summary>Runs chains side by side on any log-density. They meet between legs, so the threads' timing changes nothing.</summary>
internal sealed class Sampler(Func<double[], double> logDensity, McmcOptions options)
{
    private const int StepsBetweenReports = 1000;
    private const int MostPointsToLearnFrom = 1500;

    // The warm-up's rounds, as shares of it. Each sets the proposal for the next from the draws of all chains.
    private static readonly double[] Rounds = [0.1, 0.15, 0.25, 0.5];

    private Chain[] _chains = [];
    private int _done;

    /// <summary>The draws of each chain after the warm-up, and the share of moves accepted.</summary>
    /// <param name="guess">Where the posterior is thought to be. Chains start scattered twice as widely.</param>
    /// <param name="fixedWalk">A proposal to keep as it is; null to tune one in the warm-up.</param>
    public (double[][][] Draws, double Acceptance) Run(Ellipsoid guess, Proposal? fixedWalk)
    {
        _chains = Work.Each(options.Chains, i =>
        {
            var random = Work.Stream(options.Seed, i);
            var starts = Enumerable.Range(0, 40).Select(tries => guess.Near(guess.Centre, 2 * Math.Pow(0.7, tries), random));

            // A bent posterior leaves its approximation far behind, so a start that is hopeless is drawn again, nearer.
            var floor = logDensity(guess.Centre) - 10 * guess.Centre.Length;
            return new Chain(logDensity, starts.FirstOrDefault(start => logDensity(start) > floor, guess.Centre), random);
        });

        var proposal = fixedWalk ?? new(guess, 2.38 / Math.Sqrt(guess.Centre.Length));
        foreach (var share in Rounds)
        {
            var legs = Walk(proposal, (int)Math.Ceiling(share * options.WarmUp));
            proposal = fixedWalk ?? Tuned(proposal, [.. legs.SelectMany(own => own)]);
        }

        var kept = Walk(proposal, options.Draws);
        return (
            Array.ConvertAll(kept, own => own.SelectMany(leg => leg.Points).ToArray()),
            kept.Sum(own => own.Sum(leg => leg.Accepted.Sum())) / ((double)options.Chains * options.Draws));
    }

    private static Proposal Tuned(Proposal old, Leg[] legs)
    {
        double Rate(int kind) => (legs.Sum(leg => leg.Accepted[kind]) + 0.25) / (legs.Sum(leg => leg.Tried[kind]) + 1);
        var (size, moves) = (old.Walk.Centre.Length, legs.Sum(leg => leg.Accepted.Sum()));
        var usual = 2.38 / Math.Sqrt(size);
        var scale = old.Scale * Math.Sqrt(Math.Max(Rate(0), 0.01) / 0.25);
        if (moves < 10 * size)
        {
            // Too few moves to show a shape: only their length is changed.
            return old with { Scale = Math.Min(scale, usual) };
        }

        var spacing = 1 + legs.Sum(leg => leg.Points.Length) / MostPointsToLearnFrom;
        double[][] points = [.. legs.SelectMany(leg => leg.Points).Where((_, i) => i % spacing == 0)];
        var whole = Ellipsoid.Of(points, [.. points.Select(_ => 1.0)], old.Walk.Covariance, guessWeight: (double)size * points.Length / moves);
        return new(whole, Math.Clamp(scale, usual / 2, usual), Mixture.Fit(points, whole), Math.Clamp(3 * Rate(1), 0.3, 0.9));
    }

    private Leg[][] Walk(Proposal proposal, int steps)
    {
        var legs = new List<Leg[]>();
        for (var left = steps; left > 0; left -= StepsBetweenReports)
        {
            var length = Math.Min(left, StepsBetweenReports);
            legs.Add(Work.Each(_chains.Length, i => _chains[i].Walk(proposal, length, options.Cancellation)));
            options.Progress?.Report(Math.Min(1, (_done += length) / (double)(options.WarmUp + options.Draws)));
        }

        return [.. _chains.Select((_, i) => legs.Select(round => round[i]).ToArray())];
    }
}
