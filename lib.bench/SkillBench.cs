namespace EpiLib.Bench;

/// <summary>The default forecaster beside the paper's rule, from every day in Brazil's states. No constant was tuned on them.</summary>
internal static class SkillBench
{
    private const int FirstOrigin = 100;
    private static readonly int[] Horizons = [7, 14, 30];

    public static void Run(Report report)
    {
        var set = Catalog.BrazilStates;
        History[] states = [.. set.Regions.Where(name => name != "TOTAL").Select(name => History.Of(name, set.Series(name).FromFirstCase(), set.Population(name)))];
        var (ours, paper) = (Backtest.Run(Forecaster.Default, states, Horizons, FirstOrigin), Backtest.Run(Forecaster.HeldBeta(gamma: 0.1, window: 7), states, Horizons, FirstOrigin));
        foreach (var days in Horizons)
        {
            var (own, rule) = (ours.Scores(Period.Through(days)), paper.Scores(Period.Through(days)));
            var (percent, rulePercent) = (ours.NewCaseErrors(days).MeanAbsolute, paper.NewCaseErrors(days).MeanAbsolute);
            var gain = 1 - own.AbsoluteError / rule.AbsoluteError;
            report.Target($"{days} days: mean absolute error {own.AbsoluteError:N0} new cases against {rule.AbsoluteError:N0}, {gain:P1} less (target: 25%)", gain >= 0.25);
            Console.WriteLine($"       state by state {1 - own.RelativeError(rule):P1} less; as a percentage of the new cases {percent:F1} against {rulePercent:F1}, {1 - percent / rulePercent:P1} less");
            Console.WriteLine($"       the 50% and 95% intervals cover {own.Coverage(0.5):P1} and {own.Coverage(0.95):P1}");
        }

        var world = Catalog.JhuConfirmed.Series("Brazil");
        var alone = Measure.Of(() => Backtest.Run(Forecaster.Default, world, [28], Forecaster.Default.LeastDays).Scores(Period.Week(4)));
        report.Target($"one series of {world.Days:N0} days is backtested from every day in {alone.Seconds:F2} s (target: 1)", alone.Seconds < 1);
    }
}
