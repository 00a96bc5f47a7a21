using Deedle;

namespace EpiLib;

/// <summary>An infection rate for each day, and the SIR epidemic that it drives from the first count of a series.</summary>
public class BetaFit
{
    private readonly double[] _beta;

    internal BetaFit(CaseSeries cases, SirDay model, double[] beta, params string[] warnings)
    {
        (Cases, Population, Gamma, _beta, Warnings) = (cases, model.Population, model.Gamma, beta, warnings);
    }

    /// <summary>The series that was fitted.</summary>
    public CaseSeries Cases { get; }

    /// <summary>The population.</summary>
    public double Population { get; }

    /// <summary>The removal rate, per day.</summary>
    public double Gamma { get; }

    /// <summary>The infection rate per day, for days 1..n. The value dated day t acts from day t - 1 to day t.</summary>
    public RateSeries Beta => new("beta", Cases.Start.AddDays(1), _beta);

    /// <summary>The effective reproduction number βS/(γN) for days 1..n, with S at the start of the day.</summary>
    public RateSeries Reproduction => new("R", Beta.Start, [.. _beta.Select((beta, day) => beta / Gamma * Trajectory[Sir.S][day] / Population)]);

    /// <summary>The model's cumulative cases, N - S, on days 0..n.</summary>
    public CaseSeries Fitted => Run.Fitted;

    /// <summary>The model's compartments on days 0..n.</summary>
    public Trajectory Trajectory => Run.Trajectory;

    /// <summary>The root mean square difference between model and data, in cumulative cases, over the known days of 1..n.</summary>
    public double Rmse => Math.Sqrt(Cases.Zip(Fitted, (seen, fitted) => seen - fitted).Skip(1).Where(double.IsFinite).Average(e => e * e));

    /// <summary>What is odd about the data, and what that or anything else did to the fit.</summary>
    public IReadOnlyList<string> Notes => [.. Cases.Notes, .. LateStart(), .. Warnings];

    internal string[] Warnings { get; }

    private Simulation Run => field ??= Simulate();

    /// <summary>A row for each date, with the columns cases, fitted, beta and R.</summary>
    public Frame<DateOnly, string> ToFrame() =>
        Frames.Of(Cases.Dates, [("cases", Cases), ("fitted", Fitted), ("beta", [double.NaN, .. _beta]), ("R", [double.NaN, .. Reproduction])]);

    /// <summary>A steady epidemic has about a day's cases over gamma infected. Far more on day 0 means that most had long recovered.</summary>
    private IEnumerable<string> LateStart()
    {
        var days = Math.Min(14, Cases.Days);
        var infected = (Fitted[days] - Fitted[0]) / days / Gamma;
        if (Cases[0] > 30 && Cases[0] > 3 * infected)
        {
            yield return Invariant(
                $"The series starts at {Cases[0]:N0} cases, far more than its first days suggest were still infectious, and the model counts them all as such. So beta and R are too low for about {Math.Log(Cases[0] / Math.Max(1, infected / 10)) / Gamma:F0} days. Give the series from its first case, or subtract the earlier cases.");
        }
    }

    private Simulation Simulate()
    {
        var model = new SirDay(Population, Gamma);
        var (totals, trajectory) = (new double[Cases.Count], new Trajectory(Sir.Model, Cases.Days));
        var (added, infected) = (Cases[0], Cases[0]);
        var total = 0.0;
        for (var day = 0; day < totals.Length; day++)
        {
            totals[day] = total += added;
            trajectory.Record(day, [Population - total, infected, total - infected]);
            (added, infected) = day < _beta.Length ? model.Step(total, infected, _beta[day]) : default;
        }

        return new(CaseSeries.Of(Cases.Start, totals), trajectory);
    }

    private sealed record Simulation(CaseSeries Fitted, Trajectory Trajectory);
}
