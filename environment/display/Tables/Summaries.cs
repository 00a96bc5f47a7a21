namespace EpiKit;

/// <summary>What the library's results show when one is the last line of a cell.</summary>
internal static class Summaries
{
    public static Table Of(BetaFit fit) => fit switch
    {
        DoublingFit doubling => Table.Unsaved(doubling.Levels)
            .Column("Block, days", level => level.BlockDays)
            .Column("Unknowns", level => level.Unknowns)
            .Column("RMSE", level => level.Rmse)
            .Column("Iterations", level => level.Iterations)
            .Column("Converged", level => level.Converged),
        SmoothedFit smoothed => Facts([.. Basics(fit), ("Penalty", smoothed.Penalty)]),
        ColdStartFit cold => Facts([.. Basics(fit), ("Steps", cold.History.Count - 1), ("Converged", cold.Converged)]),
        _ => Facts(Basics(fit)),
    };

    public static Table Of(Backtest backtest) => Table.Unsaved(backtest.Horizons)
        .Column("Days ahead", days => days)
        .Column("Forecasts", days => backtest.Outcomes(days).Count)
        .Column("Mean error on totals, %", days => backtest.TotalErrors(days).Mean, "N2")
        .Column("SD, %", days => backtest.TotalErrors(days).Sd, "N2")
        .Column("Mean absolute, %", days => backtest.TotalErrors(days).MeanAbsolute, "N2")
        .Column("Mean absolute on new cases, %", days => backtest.NewCaseErrors(days).MeanAbsolute, "N1");

    public static Table Of(Scenario scenario) => Facts(
    [
        .. scenario.Model.Compartments.Select((c, i) => ($"{c} on day 0", (object?)scenario.Start[i])),
        .. scenario.Model.Parameters.Select((p, i) => ($"{p} on day 0", (object?)scenario.Set[i]?.At(0) ?? "not set")),
    ]);

    private static (string, object?)[] Basics(BetaFit fit) =>
    [
        ("Day 0", fit.Cases.Start), ("Days", fit.Cases.Days), ("Population", fit.Population), ("γ, per day", fit.Gamma),
        ("Lowest β, per day", fit.Beta.Min()), ("Highest β, per day", fit.Beta.Max()), ("RMSE, cases", fit.Rmse),
    ];

    private static Table<(string Name, object? Value)> Facts((string Name, object? Value)[] facts) =>
        Table.Unsaved(facts).Column("Quantity", fact => fact.Name).Column("Value", fact => fact.Value);
}
