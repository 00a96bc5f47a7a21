namespace EpiLib.Bench;

internal static class BacktestBench
{
    private const int Window = 7;
    private const int FirstOrigin = 100;
    private static readonly int[] Horizons = [7, 14, 30, 60, 180];

    public static void Run(Report report)
    {
        var cases = DoublingBench.Cases;
        Backtest Ours() => Backtest.Run(Forecaster.HeldBeta(DoublingBench.Population, DoublingBench.Gamma, Window), cases, Horizons, FirstOrigin);
        var ours = Measure.Of(() => Ours());
        report.Target($"five horizons from {Ours().Outcomes(7).Count} origins take {1e3 * ours.Seconds:F1} ms (target: 50)", ours.Seconds < 0.05);

        var numba = Peer.Ask<NumbaAnswer>(
            Peer.Python, "backtest.py", new { totals = cases.ToArray(), DoublingBench.Population, DoublingBench.Gamma, Window, FirstOrigin, Horizons });
        Console.WriteLine($"A numba loop that identifies beta once, on the whole series, takes {1e3 * numba.Seconds:F1} ms: ours is {ours.Seconds / numba.Seconds:F2} times that.");
        var gap = Horizons.Zip(numba.Means, (days, mean) => Math.Abs(Ours().TotalErrors(days).Mean - mean)).Max();
        report.Target($"the two agree on every mean error, to {gap:G2} percentage points", gap < 1e-6);
    }

    private sealed record NumbaAnswer(double Seconds, double[] Means);
}
