namespace EpiLib.Bench;

internal static class DoublingBench
{
    public const double Population = 11.3e6;
    public const double Gamma = 0.1;

    public static CaseSeries Cases => Catalog.BrazilStates.Series("RS").FromFirstCase(770);

    public static void AgainstScipy(Report report)
    {
        var cases = Cases;
        var first = Measure.Once(() => Doubling.Identify(cases, Population, Gamma));
        var ours = Measure.Of(() => Doubling.Identify(cases, Population, Gamma));
        var levels = Doubling.Identify(cases, Population, Gamma).Levels;
        var scipy = Peer.Ask<ScipyAnswer>(Peer.Python, "doubling.py", new { totals = cases.ToArray(), Population, Gamma });

        Console.WriteLine($"{"Block",6} {"RMSE",16} {"SciPy's RMSE",16} {"Steps",6}");
        foreach (var (level, theirs) in levels.Zip(scipy.Rmse))
        {
            Console.WriteLine($"{level.BlockDays,6} {level.Rmse,16:G9} {theirs,16:G9} {level.Iterations,6}");
        }

        Console.WriteLine($"First call, with compilation: {1e3 * first:F0} ms. Neither side's compilation is in the ratio.");
        Console.WriteLine($"Memory: {ours.Bytes / 1e6:F2} MB allocated in all; SciPy's peak grew by {scipy.Bytes / 1e6:F0} MB, {(double)scipy.Bytes / ours.Bytes:F0} times as much.");
        report.Target($"{1e3 * ours.Seconds:F1} ms against SciPy's {scipy.Seconds:F1} s: {scipy.Seconds / ours.Seconds:N0} times faster (target: 1,000)", scipy.Seconds >= 1000 * ours.Seconds);

        // Both searches stop within about a part in 10^8 of a minimum, so closer than that they are tied.
        report.Target("no level's error is worse than SciPy's, to a part in ten million", levels.Zip(scipy.Rmse).All(pair => pair.First.Rmse <= pair.Second * (1 + 1e-7)));
    }

    /// <summary>The long series is the short one's daily counts ten times over, in ten times the population.</summary>
    public static void Scaling(Report report)
    {
        var cases = Cases;
        var (daily, total) = (cases.New(), 0.0);
        var longer = CaseSeries.Of(cases.Start, Enumerable.Repeat(daily, 10).SelectMany(days => days).Prepend(cases[0]).Select(count => total += count));

        // The middle of five rounds, because a busy machine can slow either side of one.
        var (small, large) = Enumerable.Range(0, 5)
            .Select(_ => (Small: Measure.Of(() => Doubling.Identify(cases, Population, Gamma)), Large: Measure.Of(() => Doubling.Identify(longer, 10 * Population, Gamma))))
            .OrderBy(round => round.Large.Seconds / round.Small.Seconds).ElementAt(2);
        var (time, memory) = (large.Seconds / small.Seconds, (double)large.Bytes / small.Bytes);
        report.Target($"{longer.Days:N0} days take {1e3 * large.Seconds:F1} ms, {time:F1} times as long as {cases.Days} (target: 15)", time <= 15);
        report.Target($"they allocate {large.Bytes / 1e6:F2} MB, {memory:F1} times as much (target: 10)", memory <= 10);
    }

    private sealed record ScipyAnswer(double Seconds, double[] Rmse, long Bytes);
}
