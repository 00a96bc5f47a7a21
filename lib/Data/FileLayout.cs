namespace EpiLib;

/// <summary>Where a file keeps its dates, regions and counts.</summary>
/// <param name="Counts">Our name for each series, and its column. A wide file has one series, and its column is not used.</param>
/// <param name="Date">The column of dates; null in a wide file, which has a column for each date, written month/day/year.</param>
/// <param name="Region">The column of regions; null if the file is about one place.</param>
/// <param name="Part">In a wide file, the column that names a part of the region. It is blank on the region's own row.</param>
/// <param name="Total">In a wide file whose rows do not overlap, a name for the sum of them all.</param>
/// <param name="CasesPer100k">A column of cases per 100,000 people, from which the population follows.</param>
/// <param name="Aliases">Short names for regions.</param>
internal sealed record FileLayout(
    Dictionary<string, string> Counts,
    string? Date = null,
    string? Region = null,
    string? Part = null,
    string? Total = null,
    string? CasesPer100k = null,
    Dictionary<string, string>? Aliases = null);
