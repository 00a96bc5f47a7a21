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

    private static Plot FitPlot(BetaFit fit) => Plot.Of("Date", "Cumulative cases").Points("Data", fit.Cases).Line("Model", fit.Fitted)
        .Above(Plot.Of("Date", "β, per day").Line("β", fit.Beta));
}
