namespace EpiLib.Tests;

/// <summary>Series whose truth is known.</summary>
internal static class Outbreaks
{
    public static readonly DateOnly Start = new(2020, 3, 1);

    public static CaseSeries Of(params double[] totals) => CaseSeries.Of(Start, totals);

    /// <summary>A rate that starts an outbreak and then makes waves.</summary>
    public static double[] Waves(int days, double gamma = 0.1) =>
        [.. Enumerable.Range(1, days).Select(t => gamma + 0.2 * Math.Exp(-t / 30.0) + 0.4 * Math.Min(gamma, 0.1) * Math.Sin(t / 20.0))];

    /// <summary>The exact totals under a daily rate, from the general solver rather than the estimators' own step.</summary>
    public static CaseSeries Driven(double[] beta, double population, double gamma, double infected = 1)
    {
        var run = Solver.Rk4().Solve(Sir.Outbreak(population, Schedule.Daily(beta), gamma, infected), beta.Length);
        return Of([.. run[Sir.I].Zip(run[Sir.R], (i, r) => i + r)]);
    }

    public static CaseSeries Accumulated(IEnumerable<double> daily)
    {
        var total = 0.0;
        return Of([.. daily.Select(count => total = Math.Max(1, total + count))]);
    }
}
