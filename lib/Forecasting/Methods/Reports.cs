namespace EpiLib;

/// <summary>
/// The recent counts of a series, freed of accidents of reporting. A report is spread over the silent days before it, a
/// fall counts as silence, and a backlog is trimmed. The series itself is not changed.
/// </summary>
internal sealed class Reports
{
    private const int Memory = 84;
    private const int LongestSilence = 14;

    // Days without a case are taken as unreported if the week before would have put this many in them.
    private const double Missed = 5;

    // A backlog is this many times the highest daily count of the fortnight before, and the days after do not bear it out.
    private const double Backlog = 4;

    private readonly double[] _rates;
    private readonly DateOnly _start;
    private readonly List<(int Day, double Count, double Kept)> _doubts = [];

    public Reports(CaseSeries series)
    {
        var (totals, first) = (series.Values, Math.Max(0, series.Days - Memory));
        while (double.IsNaN(totals[first]))
        {
            first--;
        }

        (_start, _rates, Announced) = (series.Start.AddDays(first + 1), new double[series.Days - first], new double[series.Days - first]);
        for (int day = 0, known = first; day < _rates.Length; day++)
        {
            var count = totals[first + day + 1] - totals[known];
            if (double.IsNaN(count))
            {
                continue;
            }

            var (span, silence) = (first + day + 1 - known, day + 1 - Days);
            known += span;
            if (count < 0)
            {
                _doubts.Add((day, count, 0));
            }

            // The first fortnight is taken as it comes, so that there are always two weeks to compare.
            if (count <= 0 && Days >= Signal.LeastDays && silence < LongestSilence && (count < 0 || Sum(0, 7) * silence / 7 >= Missed))
            {
                continue;
            }

            var kept = Trimmed(series, known, Math.Max(0, count), silence);
            if (kept < count)
            {
                _doubts.Add((day, count, kept));
            }

            _rates.AsSpan(Days, silence).Fill(kept / silence);
            Announced.AsSpan(day + 1 - span, span).Fill(kept / span);
            Days = day + 1;
        }
    }

    /// <summary>The days held, up to the last report.</summary>
    public int Days { get; }

    /// <summary>The days from the last report to the origin.</summary>
    public int Silent => _rates.Length - Days;

    /// <summary>The trimmed counts on the days on which they were announced, oldest first: these keep the weekly rhythm.</summary>
    public double[] Announced { get; }

    /// <summary>The daily counts up to the last report, oldest first.</summary>
    public ReadOnlySpan<double> Rates => _rates.AsSpan(0, Days);

    /// <summary>The count in so many days, which end so many days before the last report.</summary>
    public double Sum(int back, int days)
    {
        var sum = 0.0;
        foreach (var rate in _rates.AsSpan(Days - back - days, days))
        {
            sum += rate;
        }

        return sum;
    }

    /// <summary>What was not taken at face value in the last four weeks.</summary>
    public IEnumerable<string> Notes()
    {
        foreach (var (day, count, kept) in _doubts.Where(doubt => doubt.Day >= _rates.Length - 28))
        {
            yield return count < 0
                ? Invariant($"The total falls by {-count:#,0.##} on {_start.AddDays(day):O}. The forecast takes that as a day without a report.")
                : Invariant($"The rise of {count:#,0.##} on {_start.AddDays(day):O} looks like a backlog. The forecast counts {kept:#,0} of it towards the trend.");
        }

        if (Silent > 0)
        {
            yield return Invariant($"Nothing was added after {_start.AddDays(Days - 1):O}. The forecast takes the days since as not yet reported.");
        }
    }

    private double Trimmed(CaseSeries series, int day, double count, int days)
    {
        if (Days < Signal.LeastDays || count <= Backlog * (_rates[Days - 1] * days + Missed))
        {
            return count;
        }

        var highest = 0.0;
        foreach (var rate in _rates.AsSpan(Days - 14, 14))
        {
            highest = Math.Max(highest, rate);
        }

        // The longer since the last report, the more an epidemic may really have grown.
        var (usual, later) = (highest * days * Math.Exp(Signal.Fastest * (Math.Min(days, 7) - 1)) + Missed, Math.Min(7, series.Days - day));
        var borneOut = later > 0 && Backlog * (series.Bridged(day + later) - series[day]) / later > count / days;
        return count > Backlog * usual && !borneOut ? usual : count;
    }
}
