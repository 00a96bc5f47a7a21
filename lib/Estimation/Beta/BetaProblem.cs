namespace EpiLib;

/// <summary>
/// What <see cref="RiccatiFit"/> minimises: the sum over days 1..n of weight × (model - target)², plus
/// <see cref="Penalty"/> × the sum of squared changes of beta from one day to the next. Arrays are indexed by day, from 0.
/// </summary>
/// <param name="Model">The model.</param>
/// <param name="First">The cases on day 0, all of whom are infected then.</param>
/// <param name="Targets">The count to match on each day.</param>
/// <param name="Weights">The weight of each day; 0 where the count is unknown or held out.</param>
/// <param name="OnNewCases">Whether the targets are new cases rather than totals.</param>
/// <param name="Penalty">The price of a change in beta.</param>
internal sealed record BetaProblem(SirDay Model, double First, double[] Targets, double[] Weights, bool OnNewCases = false, double Penalty = 0)
{
    public int Days => Targets.Length - 1;

    /// <summary>A cost as a root mean square over the days that count.</summary>
    public double Rmse(double cost) => Math.Sqrt(cost / Weights.AsSpan(1).Count(1.0));

    /// <summary>The paper's problem: plain least squares on the totals.</summary>
    public static BetaProblem OnTotals(CaseSeries cases, SirDay model)
    {
        model.Check(cases);
        return new(
            model,
            cases[0],
            Array.ConvertAll(cases.Values, total => double.IsNaN(total) ? 0 : total),
            Array.ConvertAll(cases.Values, total => double.IsNaN(total) ? 0.0 : 1));
    }
}
