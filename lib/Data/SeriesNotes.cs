namespace EpiLib;

/// <summary>Finds what surveillance data do and epidemics do not, and says it in words.</summary>
internal static class SeriesNotes
{
    // A jump is a day with at least this many cases, and this many times the busiest other day within a week.
    private const double SmallestJump = 30;
    private const double JumpRatio = 3;

    public static IEnumerable<string> About(CaseSeries cases)
    {
        var known = Enumerable.Range(0, cases.Count).Where(day => !double.IsNaN(cases[day])).ToArray();
        var steps = known.Zip(known.Skip(1), (from, to) => (Day: to, Span: to - from, Change: cases[to] - cases[from])).ToArray();
        var falls = steps.Where(step => step.Change < 0).ToArray();
        if (falls.Length > 0)
        {
            var worst = falls.MinBy(step => step.Change);
            var doubt = falls.Length > Math.Max(3, steps.Length / 5) ? " These look like new cases per day: if so, give their running total." : "";
            yield return Invariant($"The total falls on {Days(falls.Length)}; the largest fall is {-worst.Change:#,0.##} {(worst.Change == -1 ? "case" : "cases")}, on {cases.Start.AddDays(worst.Day):O}.{doubt}");
        }

        var pace = steps.Select(step => step.Change / step.Span).ToArray();
        var jumps = steps.Where((_, i) => IsJump(pace, i)).ToArray();
        if (jumps.Length > 0)
        {
            var worst = jumps.MaxBy(step => step.Change);
            yield return Invariant(
                $"The total jumps on {Days(jumps.Length)}, by over {JumpRatio} times any other day within a week, as when a backlog is released; the largest jump is {worst.Change:N0} cases, on {cases.Start.AddDays(worst.Day):O}.");
        }

        if (Outages(cases).ToArray() is [_, ..] outages)
        {
            var (day, length) = outages.MaxBy(outage => outage.Length);
            yield return Invariant(
                $"The total stands still for a week or more amid many cases, as when reporting stops; the longest such spell is the {length} days from {cases.Start.AddDays(day):O}.");
        }

        if (cases.IsWeekly)
        {
            yield return "The rows are weekly, not daily: the totals between them are unknown.";
        }

        var absent = Enumerable.Range(0, cases.Count).Where(day => double.IsNaN(cases[day]) && (day % 7 == 0 || !cases.IsWeekly)).ToArray();
        if (absent.Length > 0)
        {
            yield return Invariant($"The total is missing on {Days(absent.Length)}, first on {cases.Start.AddDays(absent[0]):O}. A missing day is treated as unknown, not as zero.");
        }
    }

    /// <summary>Runs of seven days or more with no change, after a fortnight that had a hundred cases and before more.</summary>
    private static IEnumerable<(int Day, int Length)> Outages(CaseSeries cases)
    {
        for (int day = 1, length = 0; day < cases.Count; length = cases[day] == cases[day - 1] ? length + 1 : 0, day++)
        {
            var before = day - length - 1;
            if (length >= 7 && cases[day] > cases[before] && cases[before] - cases[Math.Max(0, before - 14)] >= 100)
            {
                yield return (before + 1, length);
            }
        }
    }

    public static bool IsJump(double[] pace, int i) => pace[i] >= SmallestJump && pace.Length > 7
        && Enumerable.Range(i - 7, 15).All(j => j == i || j < 0 || j >= pace.Length || pace[i] > JumpRatio * pace[j]);

    private static string Days(int count) => count == 1 ? "1 day" : Invariant($"{count:N0} days");
}
