namespace EpiLib;

/// <summary>An infection rate that follows the epidemic and not the reporting calendar.</summary>
public static class Smoothing
{
    private const int Folds = 5;
    private const int MostSteps = 300;

    // A day's count is taken to scatter by Poisson noise, and by this share of the count usual at that time on that weekday.
    private const double Scatter = 0.25;

    private static readonly double[] Penalties = [.. Enumerable.Range(2, 13).Select(half => Math.Pow(10, half / 2.0))];

    /// <summary>
    /// Fits the SIR model's new cases, with beta ≥ 0, by minimising Σ (model × weekday factor - data)² / variance +
    /// penalty × Σ (change in beta from the day before)². The result uses later days too, so it describes the past and is no forecast.
    /// </summary>
    /// <param name="cases">Cumulative cases. Those of day 0 are the first infected.</param>
    /// <param name="population">The number of people.</param>
    /// <param name="gamma">The removal rate, per day.</param>
    /// <param name="penalty">
    /// Larger is smoother. By default, the one of 10, 10^1.5, ..., 10^7 that best predicts weeks left out of the fit, in
    /// five-fold cross-validation. That needs five weeks of data.
    /// </param>
    public static SmoothedFit Identify(CaseSeries cases, double population, double gamma, double? penalty = null)
    {
        var model = new SirDay(population, gamma);
        model.Check(cases);
        if (penalty is { } given && !(given > 0 && double.IsFinite(given)))
        {
            throw new ArgumentException(Invariant($"The penalty is {given}. Give a number above 0, or leave it out to have one chosen."));
        }

        var counts = DailyCounts(cases, model);
        var usual = Around(counts, 7, Math.Abs);
        var rhythm = Rhythm(counts);

        // The model times the rhythm is compared with the data, which is the same as a target and a weight for the model alone.
        double[] targets = [.. counts.Select((count, day) => rhythm[day] > 0 ? count / rhythm[day] : 0)];
        double[] weights = [.. usual.Zip(rhythm, (mean, share) => share * share / (1 + mean * share + Math.Pow(Scatter * mean * share, 2)))];
        var problem = new BetaProblem(model, cases[0], targets, weights, OnNewCases: true);
        var start = Start(cases, model, usual);

        var warnings = new List<string>();
        var scores = penalty is null && cases.Days >= 7 * Folds ? CrossValidate(problem, counts, start, warnings) : [];
        var chosen = penalty ?? (scores.Length > 0 ? scores.MinBy(score => score.Error).Penalty : Penalties[Penalties.Length / 2]);
        if (penalty is null && scores.Length == 0)
        {
            warnings.Add(Invariant($"{cases.Days} days are too few to choose the smoothing penalty, so it is {chosen:N0}, the middle of the usual range. Give one to try another."));
        }
        else if (penalty is null && chosen == Penalties[0])
        {
            warnings.Add(Invariant($"The chosen smoothing penalty, {chosen:N0}, is the least that was tried, so beta is hardly smoothed. Pass a penalty to Smoothing.Identify to compare."));
        }

        var (search, converged) = Fit(problem with { Penalty = chosen }, start);
        if (!converged)
        {
            warnings.Add("The smoothed fit did not converge, so its beta may be far from the best. Try a later start, or another penalty.");
        }

        var (fitted, seen) = (Enumerable.Range(1, cases.Days).Sum(search.NewCases), cases[^1] - cases[0]);
        if (Math.Abs(fitted - seen) > 0.2 * seen + 1)
        {
            warnings.Add(Invariant($"The smoothed model adds {fitted:N0} cases where the data add {seen:N0}, so it misses real features or backlogs. Try a smaller penalty."));
        }

        return new(cases, model, search.Beta(), chosen, scores, [.. warnings]);
    }

    /// <summary>New cases by day. A rise across missing days is shared among them as a constant beta would share it.</summary>
    private static double[] DailyCounts(CaseSeries cases, SirDay model)
    {
        var filled = DayByDay.Identify(cases, model.Population, model.Gamma).Fitted.New();
        return [0, .. cases.New().Select((count, day) => double.IsNaN(count) ? filled[day] : count)];
    }

    /// <summary>The mean over the days within <paramref name="reach"/> of each day.</summary>
    private static double[] Around(double[] counts, int reach, Func<double, double> measure) =>
        [.. counts.Select((_, day) => counts[Math.Max(1, day - reach)..Math.Min(counts.Length, day + reach + 1)].Average(measure))];

    /// <summary>How each day's weekday compares with its week, over the four weeks either side. 1 where too few weeks had cases to tell.</summary>
    private static double[] Rhythm(double[] counts)
    {
        var week = Around(counts, 3, count => Math.Max(0, count));
        return [.. counts.Select((_, day) =>
        {
            var peers = Enumerable.Range(-4, 9).Select(k => day + 7 * k).Where(d => d > 3 && d < counts.Length - 3 && week[d] >= 1).ToArray();
            return peers.Length < 3 ? 1 : peers.Average(d => Math.Max(0, counts[d]) / week[d]);
        })];
    }

    /// <summary>A beta under which the model adds the usual count each day, and never dies out.</summary>
    private static double[] Start(CaseSeries cases, SirDay model, double[] usual)
    {
        var scale = Math.Max(cases.Max() - cases[0], (model.Population - cases[0]) * 1e-9) / usual.Skip(1).Sum(count => count + 0.01);
        var total = cases[0];
        var path = new ExactPath(model);
        path.Follow(CaseSeries.Of(cases.Start, usual.Select((count, day) => day == 0 ? total : total += scale * (count + 0.01))));
        return path.Beta();
    }

    /// <summary>
    /// Whole weeks are left out and scored by their totals, because a day's error is shared with its neighbours: Sunday's
    /// cases come on Tuesday. The score is the absolute error of the log, so that one backlog cannot decide it.
    /// </summary>
    private static (double Penalty, double Error)[] CrossValidate(BetaProblem problem, double[] counts, double[] start, List<string> warnings)
    {
        var (errors, stuck) = (new double[Penalties.Length], 0);
        for (var fold = 0; fold < Folds; fold++)
        {
            var heldOut = Enumerable.Range(1, problem.Days).Where(day => (day - 1) / 7 % Folds == fold).ToArray();
            double[] weights = [.. problem.Weights];
            Array.ForEach(heldOut, day => weights[day] = 0);
            var beta = start;
            foreach (var (i, penalty) in Penalties.Index())
            {
                var (search, converged) = Fit(problem with { Weights = weights, Penalty = penalty }, beta);
                errors[i] += heldOut.Chunk(7).Sum(week => week.Length * Math.Abs(LogTotal(week, search.NewCases) - LogTotal(week, day => counts[day]))) / problem.Days;
                (beta, stuck) = (search.Beta(), stuck + (converged ? 0 : 1));
            }
        }

        if (stuck > 0)
        {
            warnings.Add(Invariant($"{stuck} of the {Folds * Penalties.Length} fits that choose the smoothing penalty did not converge, so the choice is rough."));
        }

        return [.. Penalties.Zip(errors)];

        static double LogTotal(int[] week, Func<int, double> count) => Math.Log(1 + Math.Max(0, week.Sum(count)));
    }

    private static (RiccatiFit Search, bool Converged) Fit(BetaProblem problem, double[] start)
    {
        var search = new RiccatiFit(problem, start);
        return (search, search.Minimise(Enumerable.Range(1, problem.Days), MostSteps).Converged);
    }
}

/// <summary>The result of <see cref="Smoothing.Identify"/>.</summary>
public sealed class SmoothedFit : BetaFit
{
    internal SmoothedFit(CaseSeries cases, SirDay model, double[] beta, double penalty, (double, double)[] scores, string[] warnings)
        : base(cases, model, beta, warnings) => (Penalty, CrossValidation) = (penalty, [.. scores]);

    /// <summary>The penalty that was used.</summary>
    public double Penalty { get; }

    /// <summary>Each penalty tried, with the mean absolute error of log(1 + cases) over the weeks left out. Empty if none was tried.</summary>
    public IReadOnlyList<(double Penalty, double Error)> CrossValidation { get; }
}
