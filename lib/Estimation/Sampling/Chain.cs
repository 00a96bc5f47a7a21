namespace EpiLib;

/// <summary>How a chain moves: by a random walk of this shape and scale, or, so often, by a fresh draw from the mixture.</summary>
internal sealed record Proposal(Ellipsoid Walk, double Scale, Mixture? Mixture = null, double FreshShare = 0);

/// <summary>One Metropolis-Hastings chain, with a random stream of its own.</summary>
internal sealed class Chain(Func<double[], double> logDensity, double[] start, Random random)
{
    private double[] _point = start;
    private double _density = logDensity(start);

    /// <summary>Takes some steps, and returns where it stood after each and how its two kinds of move fared.</summary>
    public Leg Walk(Proposal proposal, int steps, CancellationToken cancellation)
    {
        var leg = new Leg(new double[steps][]);
        for (var step = 0; step < steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var mixture = random.NextDouble() < proposal.FreshShare ? proposal.Mixture : null;
            var trial = mixture?.Draw(random) ?? proposal.Walk.Near(_point, proposal.Scale, random);
            var density = logDensity(trial);
            var correction = mixture is null ? 0 : mixture.LogDensity(_point) - mixture.LogDensity(trial);
            var kind = mixture is null ? 0 : 1;
            leg.Tried[kind]++;
            if (Math.Log(random.NextDouble()) < density - _density + correction)
            {
                (_point, _density) = (trial, density);
                leg.Accepted[kind]++;
            }

            leg.Points[step] = _point;
        }

        return leg;
    }
}

/// <summary>A stretch of a chain. Counts are of walking moves (0) and fresh ones (1).</summary>
internal sealed record Leg(double[][] Points)
{
    public int[] Tried { get; } = [0, 0];

    public int[] Accepted { get; } = [0, 0];
}
