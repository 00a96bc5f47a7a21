namespace EpiKit;

public sealed partial class Figure
{
    /// <summary>A fit's cumulative cases over the data, and its beta.</summary>
    public static Figure Fit(BetaFit fit) =>
        Of($"Cumulative cases in the data and in the model, and the infection rate behind the model. The RMSE is {Readable.Text(fit.Rmse)} cases.", FitPlot(fit));

    /// <summary>Every level of a doubling, with a slider to choose among them.</summary>
    public static Figure Levels(DoublingFit fit) => Of(
        "The fit and its infection rate at each level of the doubling. Move the slider to halve the blocks.",
        Plot.Slider("Days in a block", fit.Levels.Select(level => (Readable.Text(level.BlockDays), FitPlot(level.Fit))), start: fit.Levels.Count / 3));

    /// <summary>A line for each compartment of a run.</summary>
    public static Figure Compartments(Trajectory run) => Of(
        "The number of people in each compartment.",
        run.Model.Compartments.Aggregate(Plot.Of("Day", "People"), (plot, compartment) => plot.Line(compartment.ToString(), run[compartment])));

    /// <summary>Each fitted series, with the model through it.</summary>
    public static Figure Fit(ModelFit fit) => Of(
        "The data, and the fitted model.",
        fit.Problem.Series.Select(series => DataPlot(series).Line("Model", series.Days, fit.Predict(series))));

    /// <summary>Each fitted series over its posterior predictive band, which may go on to a later day.</summary>
    public static Figure Predictive(Posterior posterior, int? until = null) => Of(
        "The data, and the posterior predictive median with its 50% and 95% bands." + Caution(posterior),
        posterior.Problem.Series.Select(series => DataPlot(series).Band("Model", series.DaysUntil(until ?? series.Days[^1]), posterior.Predict(series, until))));

    /// <summary>The path of each chain, for the symbols given or else for all. Chains that have mixed look alike.</summary>
    public static Figure Trace(Posterior posterior, params Symbol[] symbols) => Of(
        "The draws of each chain, after the warm-up." + Caution(posterior),
        (symbols.Length > 0 ? symbols : posterior.Problem.Symbols).Select(symbol =>
        {
            var chains = posterior.Chains(symbol);
            int[] steps = [.. Enumerable.Range(0, chains[0].Count).Where(step => step % (1 + chains[0].Count / 300) == 0)];
            return chains.Index().Aggregate(Plot.Of("Step", symbol.ToString()), (plot, chain) => plot.Line(Readable.Text(chain.Index + 1), steps, steps.Select(step => chain.Item[step])));
        }));

    /// <summary>The posterior of each unknown and of each pair, from up to 1,000 draws.</summary>
    public static Figure Corner(Posterior posterior)
    {
        var draws = posterior.Thinned();
        return Of(
            "The posterior of each unknown, on the diagonal, and of each pair." + Caution(posterior),
            ChartBuilder.Corner([.. posterior.Problem.Unknowns.Select((unknown, i) => (unknown.Symbol.ToString(), Array.ConvertAll(draws, draw => draw[i]), unknown.IsLog))]));
    }

    /// <summary>The infected under each scenario, with bands if the comparison had a posterior.</summary>
    public static Figure Scenarios(Comparison comparison) => Of(
        "The infected under each scenario.",
        comparison.Impacts.Aggregate(Plot.Of("Day", "People infected"), (plot, impact) => plot.Band(impact.Name, Enumerable.Range(0, impact.Infected.Count), impact.Infected)));

    private static string Caution(Posterior posterior) => posterior.Converged ? "" : " These chains have NOT converged.";

    private static Plot DataPlot(Observed series) => Plot.Of("Day", series.Name).Points("Data", series.Days, series.Values);

    private static Plot FitPlot(BetaFit fit) => Plot.Of("Date", "Cumulative cases").Points("Data", fit.Cases).Line("Model", fit.Fitted)
        .Above(Plot.Of("Date", "β, per day").Line("β", fit.Beta));
}
