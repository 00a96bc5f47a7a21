using System.Globalization;
using Deedle;

namespace EpiLib;

/// <summary>
/// Cumulative cases on days 0 to <see cref="Days"/>. The first and last totals are known; one in between may be NaN, which
/// means unknown and never zero. Totals may fall, as published ones do: see <see cref="Notes"/>.
/// </summary>
public sealed class CaseSeries : DailySeries
{
    internal const int MostDays = 200 * 366;

    private CaseSeries(DateOnly start, double[] totals)
        : base("cases", start, totals)
    {
    }

    /// <summary>The number of days after day 0.</summary>
    public int Days => Count - 1;

    /// <summary>Whether totals are known only on one weekday, and in most weeks.</summary>
    public bool IsWeekly => Days >= 7 && Values.Index().All(day => day.Index % 7 == 0 || double.IsNaN(day.Item)) && 14 * Values.Count(double.IsFinite) > Days + 7;

    /// <summary>What is odd about the series: falls, one-day jumps, pauses and missing days. <see cref="Repairs"/> has the remedies.</summary>
    public IReadOnlyList<string> Notes => [.. SeriesNotes.About(this)];

    /// <summary>A series from one cumulative count a day. It runs from the first known total to the last.</summary>
    public static CaseSeries Of(DateOnly start, IEnumerable<double> totals)
    {
        double[] values = [.. totals];
        if (Array.FindIndex(values, total => total < 0 || double.IsInfinity(total)) is var bad and >= 0)
        {
            throw new ArgumentException(Invariant(
                $"The total on {start.AddDays(bad):O} is {values[bad]}. Cumulative counts are finite and 0 or more: correct it, or mark it as missing."));
        }

        var first = Array.FindIndex(values, double.IsFinite);
        return first >= 0
            ? new(start.AddDays(first), values[first..(Array.FindLastIndex(values, double.IsFinite) + 1)])
            : throw new ArgumentException("The series has no counts. Give at least one cumulative count.");
    }

    /// <summary>A series from a column of cumulative counts. Rows may come in any order; absent dates become unknown.</summary>
    /// <param name="frame">A frame keyed by <see cref="DateOnly"/> or <see cref="DateTime"/>, or with a <c>date</c> column.</param>
    /// <param name="column">The column of counts.</param>
    public static CaseSeries FromFrame<TKey>(Frame<TKey, string> frame, string column = "cases")
    {
        if (!frame.ColumnKeys.Contains(column))
        {
            throw new ArgumentException($"The frame has no column '{column}'. Name one of: {string.Join(", ", frame.ColumnKeys)}.");
        }

        var keys = frame.ColumnKeys.Contains("date") ? frame.GetColumn<object>("date").ValuesAll : frame.RowKeys.Cast<object>();
        var dates = keys.Select(ToDate).ToArray();
        if (dates.CountBy(date => date).FirstOrDefault(seen => seen.Value > 1) is { Value: > 1 } twice)
        {
            throw new ArgumentException(Invariant($"The frame has {twice.Value} rows for {twice.Key:O}. Keep one region, and one row for each date."));
        }

        var (start, end) = (dates.DefaultIfEmpty().Min(), dates.DefaultIfEmpty().Max());
        if (end.DayNumber - start.DayNumber > MostDays)
        {
            throw new ArgumentException(Invariant($"The dates run from {start:O} to {end:O}, over 200 years. Correct the mistyped one."));
        }

        var totals = Enumerable.Repeat(double.NaN, end.DayNumber - start.DayNumber + 1).ToArray();
        foreach (var (date, cell) in dates.Zip(frame.GetColumn<object>(column).ValuesAll))
        {
            totals[date.DayNumber - start.DayNumber] = ToCount(cell, date);
        }

        return Of(start, totals);
    }

    /// <summary>The series with day 0 on its first case, and at most <paramref name="days"/> days after that (default: all).</summary>
    public CaseSeries FromFirstCase(int? days = null)
    {
        if (days < 1)
        {
            throw new ArgumentException(Invariant($"days is {days}. Give 1 or more."));
        }

        var first = Array.FindIndex(Values, total => total > 0);
        return first >= 0
            ? Of(Start.AddDays(first), Values[first..(first + Math.Min(days ?? Days, Days - first) + 1)])
            : throw new ArgumentException(Invariant($"The series has no case from {Start:O} to {End:O}. Choose another region or file."));
    }

    /// <summary>A copy that ends on a date, or on the last date before it whose total is known.</summary>
    public CaseSeries Until(DateOnly date) => new(Start, Values[..(Array.FindLastIndex(Values, IndexOf(date), double.IsFinite) + 1)]);

    /// <summary>The new cases on days 1 to <see cref="Days"/>: unknown on a missing day and on the day after it.</summary>
    public NewCases New() => new(Start.AddDays(1), [.. Values.Skip(1).Select((total, i) => total - Values[i])]);

    private static DateOnly ToDate(object? key) => key switch
    {
        DateOnly date => date,
        DateTime time => DateOnly.FromDateTime(time),
        DateTimeOffset time => DateOnly.FromDateTime(time.DateTime),
        string text when DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) => date,
        _ => throw new ArgumentException(Invariant(
            $"'{key}' is not a date. Key the frame's rows by DateOnly, or give it a 'date' column written like 2020-03-10.")),
    };

    private static double ToCount(object? cell, DateOnly date) => cell switch
    {
        null or "" => double.NaN,
        double or float or decimal or int or long => Convert.ToDouble(cell, CultureInfo.InvariantCulture),
        _ => throw new ArgumentException(Invariant($"The count on {date:O} is '{cell}', which is not a number. Convert the column to numbers.")),
    };
}
