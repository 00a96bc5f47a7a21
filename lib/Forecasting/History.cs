namespace EpiLib;

/// <summary>What is known about one region: the counts to forecast, and what else may help.</summary>
public sealed class History
{
    private History(string region, CaseSeries counts, CaseSeries? cases, double? population)
    {
        if (population is { } people && !(double.IsFinite(people) && people > 1))
        {
            throw new ArgumentException(Invariant($"The population of '{region}' is {people}. Give the number of people, above 1, or leave it out."));
        }

        (Region, Counts, Cases, Population) = (region, counts, cases, population);
    }

    /// <summary>The region's name.</summary>
    public string Region { get; }

    /// <summary>The cumulative counts to forecast: cases or deaths. Their last day is the origin.</summary>
    public CaseSeries Counts { get; }

    /// <summary>If the counts are deaths, the cases that lead to them, up to the origin at most.</summary>
    public CaseSeries? Cases { get; }

    /// <summary>The number of people, if known.</summary>
    public double? Population { get; }

    internal Signal Signal => field ??= new(Counts);

    /// <summary>A history from which to forecast cases, or any count that nothing else foretells.</summary>
    public static History Of(string region, CaseSeries cases, double? population = null) => new(region, cases, null, population);

    /// <summary>A history from which to forecast deaths. Cases after the last day of the deaths are not used.</summary>
    public static History OfDeaths(string region, CaseSeries deaths, CaseSeries cases, double? population = null) => cases.Start <= deaths.Start
        ? new(region, deaths, cases.End > deaths.End ? cases.Until(deaths.End) : cases, population)
        : throw new ArgumentException(Invariant(
            $"The deaths in '{region}' start on {deaths.Start:O}, before the cases, on {cases.Start:O}. Give cases from the same day or earlier."));

    /// <summary>A copy that ends on a date, or on the last date before it whose count is known.</summary>
    public History Until(DateOnly date) => Cases is null ? Of(Region, Counts.Until(date), Population) : OfDeaths(Region, Counts.Until(date), Cases, Population);
}
