namespace EpiLib;

/// <summary>The growth of new cases, from one week to the next.</summary>
/// <param name="Date">The last day of the later week.</param>
/// <param name="Rate">The exponential rate per day, with a 95% interval.</param>
public sealed record Growth(DateOnly Date, Interval Rate)
{
    private const double FewestCases = 12;

    /// <summary>The days in which cases double at that rate; negative for the days in which they halve.</summary>
    public double DoublingDays => Math.Log(2) / Rate.Median;

    /// <summary>
    /// Compares each week's cases with the week before's, which cancels the weekly rhythm, on every date where both are
    /// known and have 12 cases or more. The interval allows for Poisson noise or, if that is more, for how ragged the weekly
    /// counts have been over the last ten weeks.
    /// </summary>
    public static IReadOnlyList<Growth> Estimate(CaseSeries cases)
    {
        double Week(int end) => end >= 7 && cases[end] - cases[end - 7] is >= FewestCases and var count ? count : double.NaN;
        double Change(int end) => Math.Log(Week(end) / Week(end - 7));
        return [.. Enumerable.Range(0, cases.Count).Where(day => double.IsFinite(Change(day))).Select(day =>
        {
            // A second difference of the logs has six times the variance of one week's noise, and a first difference twice.
            var ragged = Enumerable.Range(0, 8).Select(back => Change(day - 7 * back) - Change(day - 7 * back - 7)).Where(double.IsFinite).Select(d => d * d / 3).DefaultIfEmpty().Average();
            var margin = 1.96 * Math.Sqrt(Math.Max(ragged, 1 / Week(day) + 1 / Week(day - 7)));
            return new Growth(cases.Start.AddDays(day), new(Change(day) / 7, (Change(day) - margin) / 7, (Change(day) + margin) / 7));
        })];
    }
}
