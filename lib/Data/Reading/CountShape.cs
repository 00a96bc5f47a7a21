namespace EpiLib;

/// <summary>What a column's values say about it.</summary>
internal static class CountShape
{
    /// <summary>Totals fall seldom or by little. New counts fall often and by much. Anything between is for the user to say.</summary>
    public static CountKind Of(double[] values, ReadLog log)
    {
        double[] known = [.. values[..(Array.FindLastIndex(values, value => value > 0) + 1)].Where(double.IsFinite)];
        double[] falls = [.. known.Zip(known.Skip(1), (before, after) => before - after).Where(fall => fall > 0)];
        var (often, far) = (falls.Length / Math.Max(1.0, known.Length - 1), falls.Sum() / known.DefaultIfEmpty(1).Max());
        return often <= 0.03 || (far <= 0.02 && often <= 0.5) || (far <= 0.25 && (falls.Length == 1 || (often <= 0.1 && known.Length >= 40))) ? CountKind.Cumulative
            : falls.Length >= 3 && often >= 0.15 && far > 0.5 ? CountKind.New
            : throw log.Error(Invariant(
                $"the counts are ambiguous: they fall {falls.Length} times in {known.Length} rows, so they may be cumulative totals with revisions, or new cases. Give {ReadLog.Option("counts", "cumulative")}, or new."));
    }

    /// <summary>Reads as unknown the totals that cannot be true, and says what is odd about the rest.</summary>
    public static double[] Checked(double[] totals, CountKind kind, ReadLog? log, DateOnly start)
    {
        var last = Array.FindLastIndex(totals, total => total > 0);
        if (last >= 0 && Array.FindIndex(totals, last, total => total == 0) is var zero and >= 0)
        {
            log?.Warn(Invariant($"The total drops from {totals[last]:#,0.##} to 0 for good on {start.AddDays(zero):O}, which means that it was no longer reported. From then it is unknown."));
            Array.Fill(totals, double.NaN, zero, totals.Length - zero);
        }
        else if (Array.FindLastIndex(totals, double.IsFinite) is var end and >= 0 && end < totals.Length - 1)
        {
            log?.Warn(Invariant($"The last rows are blank, so the series ends on {start.AddDays(end):O}."));
        }

        if (Array.FindIndex(totals, total => total < 0) is var negative and >= 0)
        {
            log?.Warn(Invariant($"A total cannot be negative, as it is first on {start.AddDays(negative):O}. Such days are unknown."));
        }

        if (Array.FindIndex(totals, total => total > 0 && !double.IsInteger(total)) is var part and >= 0)
        {
            log?.Warn(Invariant($"The counts are not whole numbers ({totals[part]:G6} on {start.AddDays(part):O}). If they are rates or averages, results that need counts of people will be wrong."));
        }

        int[] days = [.. Enumerable.Range(0, totals.Length).Where(day => double.IsFinite(totals[day]))];
        int[] gaps = [.. days.Zip(days.Skip(1), (from, to) => to - from)];
        if (kind == CountKind.New && gaps.Any(gap => gap != gaps.Min() || gap is not (1 or 7)))
        {
            log?.Warn("Some dates have no count. Later totals leave out whatever cases they had, unless the next row includes them.");
        }

        return Array.ConvertAll(totals, total => total < 0 ? double.NaN : total);
    }
}
