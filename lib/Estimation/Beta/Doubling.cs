using System.Numerics;

namespace EpiLib;

/// <summary>Haselein and Eckhard's identification of a time-varying infection rate (doi:10.5540/tcam.2025.026.e01818).</summary>
public static class Doubling
{
    private const int MostSteps = 500;

    /// <summary>
    /// Fits the SIR model's cumulative cases by least squares, with beta ≥ 0: first one beta for all days, starting from 1;
    /// then again and again with blocks half as long, each from the last answer, down to one beta a day.
    /// </summary>
    /// <param name="cases">Cumulative cases. Those of day 0 are the first infected.</param>
    /// <param name="population">The number of people.</param>
    /// <param name="gamma">The removal rate, per day.</param>
    public static DoublingFit Identify(CaseSeries cases, double population, double gamma)
    {
        var model = new SirDay(population, gamma);
        var problem = BetaProblem.OnTotals(cases, model);
        var search = new RiccatiFit(problem, [.. Enumerable.Repeat(1.0, cases.Days)]);
        var levels = new List<DoublingLevel>();
        for (var block = (int)BitOperations.RoundUpToPowerOf2((uint)cases.Days); block >= 1; block /= 2)
        {
            int[] starts = [.. Blocks.Starts(cases, block)];
            var (steps, converged) = search.Minimise(starts, MostSteps);
            levels.Add(new(cases, model, block, Array.ConvertAll(starts, search.Beta), problem.Rmse(search.Cost), steps, converged));
        }

        var stuck = levels.Where(level => !level.Converged).Select(level => level.BlockDays).ToArray();
        List<string> warnings = stuck.Length == 0 ? [] :
            [Invariant($"The search did not converge at these block lengths, in days: {string.Join(", ", stuck)}. Those levels show the best fit found; a lower error may exist.")];

        // The last level's optimum is known exactly, so a search that ends short of it need not be believed.
        var (last, exact) = (levels[^1].Fit, DayByDay.Identify(cases, population, gamma));
        if (levels[^1].Rmse > exact.Rmse * (1 + 1e-6) + 1e-9 * cases[^1])
        {
            warnings.Add(Invariant($"The last level ended at an RMSE of {last.Rmse:G4}, so the fit is the exact day-by-day solution instead (RMSE {exact.Rmse:G4})."));
            last = exact;
        }

        return new(cases, model, last.Beta.Values, levels, [.. warnings, .. exact.Warnings]);
    }

    /// <summary>Fits one beta a day all at once, with no doubling: the approach that the paper found to fail.</summary>
    /// <param name="cases">Cumulative cases. Those of day 0 are the first infected.</param>
    /// <param name="population">The number of people.</param>
    /// <param name="gamma">The removal rate, per day.</param>
    /// <param name="stepping">How each step is taken.</param>
    /// <param name="steps">The most steps to take, from beta = 1 on every day.</param>
    public static ColdStartFit ColdStart(CaseSeries cases, double population, double gamma, Stepping stepping, int steps = 100)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(steps);
        var model = new SirDay(population, gamma);
        var problem = BetaProblem.OnTotals(cases, model);
        var search = new RiccatiFit(problem, [.. Enumerable.Repeat(1.0, cases.Days)]);
        List<double> history = [problem.Rmse(search.Cost)];
        var (taken, converged) = search.Minimise(Blocks.Starts(cases, 1), steps, stepping, cost => history.Add(problem.Rmse(cost)));
        return new(cases, model, search.Beta(), history, converged, converged ? [] : [Invariant($"The cold start had not converged when it stopped, after {taken} steps.")]);
    }
}
