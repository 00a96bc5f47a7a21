namespace EpiLib;

/// <summary>Cuts days 1..n into blocks that share one beta.</summary>
internal static class Blocks
{
    /// <summary>
    /// The first day of each block. Data cannot tell apart the days between two known totals, so a block that would start
    /// among them starts after them.
    /// </summary>
    public static IEnumerable<int> Starts(CaseSeries cases, int blockDays)
    {
        for (var day = 1; day <= cases.Days; day += blockDays - (day - 1) % blockDays)
        {
            while (double.IsNaN(cases[day - 1]))
            {
                day++;
            }

            if (day <= cases.Days)
            {
                yield return day;
            }
        }
    }

    /// <summary>One value for each day, from one for each block.</summary>
    public static double[] Spread(CaseSeries cases, int blockDays, double[] values)
    {
        int[] starts = [.. Starts(cases, blockDays), cases.Days + 1];
        return [.. values.SelectMany((value, block) => Enumerable.Repeat(value, starts[block + 1] - starts[block]))];
    }
}
