namespace EpiKit;

/// <summary>What the library's results show when one is the last line of a cell.</summary>
internal static class Summaries
{
    public static Table Of(BetaFit fit) => Plain(fit).Annotated(fit.Notes);

    public static Table Of(ModelFit fit) => Table.Unsaved(fit.Estimates)
        .Column("Unknown", e => e.Symbol.ToString())
        .Column("Estimate", e => e.Value)
        .Column("95% from", e => e.Low)
        .Column("to", e => e.High)
        .Column("Status", e => e.OnBound ? "on a bound" : e.Identifiable ? "identified" : "not identifiable")
        .Annotated(fit.Notes, $"{(fit.Converged ? "Converged" : "NOT converged")}. Log-likelihood {Readable.Text(fit.LogLikelihood, "N1")}, AIC {Readable.Text(fit.Aic, "N1")}, SSE {Readable.Text(fit.Sse)}.");

    public static Table Of(Posterior posterior) => Table.Unsaved(posterior.Marginals)
        .Column("Unknown", m => m.Symbol.ToString())
        .Column("Mean", m => m.Mean)
        .Column("Median", m => m.Interval.Median)
        .Column("95% from", m => m.Interval.Low)
        .Column("to", m => m.Interval.High)
        .Column("R-hat", m => m.RHat, "F3")
        .Column("Bulk ESS", m => m.BulkEss, "N0")
        .Column("Tail ESS", m => m.TailEss, "N0")
        .Annotated(posterior.Notes, $"{Readable.Text(posterior.Acceptance, "P1")} of moves were accepted. ESS is the effective sample size.");

    public static Table Of(Comparison comparison)
    {
        (string Heading, Func<Impact, Interval> Of)[] measures = [("Peak", i => i.Peak), ("Peak day", i => i.PeakDay), ("Final size", i => i.FinalSize), ("Averted", i => i.Averted)];
        var uncertain = comparison.Impacts.Any(impact => impact.FinalSize.Low < impact.FinalSize.High);
        object Cell(Interval i) => uncertain ? $"{Readable.Text(i.Median, "N0")} ({Readable.Text(i.Low, "N0")} to {Readable.Text(i.High, "N0")})" : i.Median;
        return measures.Aggregate(Table.Unsaved(comparison.Impacts).Column("Scenario", i => i.Name), (table, m) => table.Column(m.Heading, i => Cell(m.Of(i)), "N0"))
            .Annotated(comparison.Notes, uncertain ? "Medians, with 95% intervals." : "");
    }

    private static Table Plain(BetaFit fit) => fit switch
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

    public static Table Of(Forecast forecast)
    {
        var periods = Enumerable.Range(0, (forecast.Count + 6) / 7).Select(week => new Period(7 * week + 1, Math.Min(7 * week + 7, forecast.Count)));
        var table = Table.Unsaved(periods)
            .Column("From", period => forecast.Origin.AddDays(period.First))
            .Column("To", period => forecast.Origin.AddDays(period.Last))
            .Column("New counts", period => forecast.Over(period).Median, "N0");
        (string Heading, double Level)[] ends = forecast.HasIntervals ? [("50% from", 0.25), ("to", 0.75), ("95% from", 0.025), ("to", 0.975)] : [];
        return ends.Aggregate(table, (wider, end) => wider.Column(end.Heading, period => forecast.Over(period)[end.Level], "N0")).Annotated(forecast.Notes);
    }

    public static Table Of(Scores scores) => Facts(
    [
        ("Forecasts", scores.Count), ("Not scored", scores.Unscored), ("WIS", scores.Wis), ("Dispersion", scores.Dispersion), ("Overprediction", scores.Overprediction),
        ("Underprediction", scores.Underprediction), ("Absolute error", scores.AbsoluteError), ("Bias", scores.Bias),
    ]);

    public static Table Of(Backtest backtest) => backtest.HasIntervals ? IntervalScores(backtest) : PointErrors(backtest);

    private static Table IntervalScores(Backtest backtest) => Table.Unsaved(backtest.Horizons.Select(days => (Days: days, Scores: backtest.Scores(new(Math.Max(1, days - 6), days)))))
        .Column("Days ahead", row => row.Days)
        .Column("Forecasts", row => row.Scores.Count)
        .Column("Not scored", row => row.Scores.Unscored)
        .Column("WIS", row => row.Scores.Wis)
        .Column("Absolute error", row => row.Scores.AbsoluteError)
        .Column("In the 50% interval", row => row.Scores.Coverage(0.5), "P0")
        .Column("In the 95% interval", row => row.Scores.Coverage(0.95), "P0")
        .Column("Bias", row => row.Scores.Bias, "F2")
        .Annotated(backtest.Notes, "Scores of the new counts in the week that ends so many days ahead. A week whose count is missing or negative is not scored.");

    private static Table PointErrors(Backtest backtest) => Table.Unsaved(backtest.Horizons)
        .Column("Days ahead", days => days)
        .Column("Forecasts", days => backtest.Outcomes(days).Count)
        .Column("Mean error on totals, %", days => backtest.TotalErrors(days).Mean, "N2")
        .Column("SD, %", days => backtest.TotalErrors(days).Sd, "N2")
        .Column("Mean absolute, %", days => backtest.TotalErrors(days).MeanAbsolute, "N2")
        .Column("Mean absolute on new cases, %", days => backtest.NewCaseErrors(days).MeanAbsolute, "N1")
        .Annotated(backtest.Notes);

    public static Table Of(Scenario scenario) => Facts(
    [
        .. scenario.Model.Compartments.Select((c, i) => ($"{c} on day 0", (object?)(scenario.Start[i] is Constant people ? people.Value : scenario.Start[i].ToString()))),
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
