namespace EpiLib;

/// <summary>Reads a series across its missing days.</summary>
internal static class Gaps
{
    /// <summary>The total on a day. If it is missing, the value on a straight line between the known totals on either side.</summary>
    public static double Bridged(this CaseSeries series, int day)
    {
        var (totals, before, after) = (series.Values, day, day);
        while (double.IsNaN(totals[before]))
        {
            before--;
        }

        while (double.IsNaN(totals[after]))
        {
            after++;
        }

        return before == after ? totals[day] : totals[before] + (totals[after] - totals[before]) * (day - before) / (after - before);
    }
}
