using System.Globalization;
using System.Text.RegularExpressions;

namespace EpiLib;

/// <summary>The dates that a piece of text may mean. Both are null if it is no date, and equal if it has one meaning.</summary>
internal readonly partial record struct DateText(DateOnly? DayFirst, DateOnly? MonthFirst)
{
    private static readonly string[] Months =
        ["jan ene gen", "feb fev", "mar", "apr abr", "may mai mag", "jun giu", "jul lug", "aug ago", "sep set", "oct out ott", "nov", "dec dez dic"];

    public bool IsDate => (DayFirst ?? MonthFirst) is not null;

    /// <summary>The text without a time of day, which never changes the date: no time zone is applied.</summary>
    public static ReadOnlySpan<char> WithoutTime(ReadOnlySpan<char> text)
    {
        var start = text.IndexOf(':') is var colon and > 6 ? text[..colon].LastIndexOfAny(' ', 'T') : -1;
        return start > 0 ? text[..start].TrimEnd(" ,") : text;
    }

    /// <param name="text">The text.</param>
    /// <param name="expected">Whether a date is expected, so that a bare number may be one: 20200310, or a spreadsheet's 43900.</param>
    /// <param name="weeks">Whether 2020-11 means a week. A week's date is its Sunday.</param>
    public static DateText Parse(string text, bool expected = false, bool weeks = false)
    {
        text = WithoutTime(text).ToString();
        var parts = text.Length > 40 ? [] : Part().Matches(text).Select(match => Names.Fold(match.Value)).Where(part => part is not ("de" or "of" or "st" or "nd" or "rd" or "th")).ToArray();
        parts = parts is [[>= 'a' and <= 'z', ..], _, _, _] ? parts[1..] : parts; // a weekday's name
        int[] numbers = [.. parts.Select(part => part.Length <= 8 && int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out var n) ? n : -1)];
        var month = parts.Select(part => part.Length is >= 3 and <= 10 ? Array.FindIndex(Months, names => names.Split(' ').Contains(part[..3])) + 1 : 0).ToArray();
        return numbers switch
        {
            [> 19_000_000 and var packed] when expected => One(packed / 10_000, packed / 100 % 100, packed % 100),
            [>= 20_000 and < 70_000 and var serial] when expected && parts[0] == text => Only(new DateOnly(1899, 12, 30).AddDays(serial)),
            [> 999 and var year, -1, var week] when parts[1] == "w" => Week(year, week),
            [> 999 and var year, var week] when weeks => Week(year, week),
            [> 999 and var year, > 0 and var m, var day] => One(year, m, day),
            [> 999 and var year, -1, var day] => One(year, month[1], day),
            [var day, -1, >= 0 and var year] => One(year, month[1], day),
            [-1, var day, >= 0 and var year] => One(year, month[0], day),
            [var a, var b, >= 0 and var year] when parts[2].Length is 2 or 4 && !text.Contains(',', StringComparison.Ordinal) =>
                text.Contains('.', StringComparison.Ordinal) ? One(year, b, a) : new(Date(year, b, a), Date(year, a, b)),
            _ => default,
        };
    }

    private static DateText Only(DateOnly? date) => new(date, date);

    private static DateText One(int year, int month, int day) => Only(Date(year, month, day));

    private static DateText Week(int year, int week) =>
        Only(year is > 1500 and < 2500 && week >= 1 && week <= ISOWeek.GetWeeksInYear(year) ? ISOWeek.ToDateOnly(year, week, DayOfWeek.Sunday) : null);

    /// <summary>A year of two digits is one of 1970 to 2069.</summary>
    private static DateOnly? Date(int year, int month, int day)
    {
        year += year < 70 ? 2000 : year < 100 ? 1900 : 0;
        return year is > 1500 and < 2500 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) ? new(year, month, day) : null;
    }

    [GeneratedRegex(@"\d+|[\p{L}\p{M}]+")]
    private static partial Regex Part();
}
