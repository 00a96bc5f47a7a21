using MathNet.Numerics.Interpolation;

namespace EpiLib;

/// <summary>Remedies for what a series' notes report. Nothing calls them unasked, and each keeps the last total.</summary>
public static class Repairs
{
    /// <summary>Lowers each total to the least that comes after it: cases that were later withdrawn are taken off the days just before.</summary>
    public static CaseSeries WithoutFalls(this CaseSeries cases)
    {
        var least = double.PositiveInfinity;
        return CaseSeries.Of(cases.Start, cases.Reverse().Select(total => double.IsNaN(total) ? total : least = Math.Min(least, total)).ToArray().Reverse());
    }

    /// <summary>Fills missing totals with a smooth curve that rises only where the known ones do, in whole cases. Weekly data become daily.</summary>
    public static CaseSeries WithoutGaps(this CaseSeries cases)
    {
        double[] days = [.. Enumerable.Range(0, cases.Count).Where(day => !double.IsNaN(cases[day])).Select(day => (double)day)];
        if (days.Length == cases.Count)
        {
            return cases;
        }

        double[] totals = [.. cases.Where(double.IsFinite)];
        IInterpolation curve = days.Length < 3 ? LinearSpline.InterpolateSorted(days, totals) : CubicSpline.InterpolatePchipSorted(days, totals);
        var digits = totals.All(double.IsInteger) ? 0 : 15;
        return CaseSeries.Of(cases.Start, cases.Select((total, day) => double.IsNaN(total) ? Math.Max(0, Math.Round(curve.Interpolate(day), digits)) : total));
    }

    /// <summary>
    /// Cuts one date's new cases to the mean of the week before, and shares the excess among the <paramref name="days"/>
    /// earlier days in proportion to their own cases.
    /// </summary>
    public static CaseSeries SpreadBacklog(this CaseSeries cases, DateOnly date, int days)
    {
        var day = date.DayNumber - cases.Start.DayNumber;
        if (days < 1 || day <= days || day > cases.Days || cases.Values[(day - 1 - Math.Min(day - 1, Math.Max(7, days)))..(day + 1)].Any(double.IsNaN))
        {
            throw new ArgumentException(Invariant($"A backlog on {date:O} cannot be spread over {days} days: the series must have them all, with no gap. Give fewer days, or call WithoutGaps() first."));
        }

        var (first, week) = (day - 1 - days, Math.Min(7, day - 1));
        var excess = Math.Max(0, cases[day] - cases[day - 1] - Math.Max(0, cases[day - 1] - cases[day - 1 - week]) / week);
        var rise = cases[day - 1] - cases[first];
        double Share(int d) => rise > 0 ? Math.Clamp((cases[d] - cases[first]) / rise, 0, 1) : (d - first) / (double)days;
        return CaseSeries.Of(cases.Start, cases.Select((total, d) => d > first && d < day ? total + Math.Floor(excess * Share(d)) : total));
    }
}
