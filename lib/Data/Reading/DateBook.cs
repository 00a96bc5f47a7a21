namespace EpiLib;

/// <summary>Every distinct date text of a file. The order of day and month is settled from all of them, once they are all seen.</summary>
internal sealed class DateBook(ReadLog log)
{
    private readonly Dictionary<string, int> _ids = [];
    private readonly List<(string Text, DateText Meaning, int Line)> _texts = [];

    /// <summary>The numbers of all the dates in the file.</summary>
    public IEnumerable<int> All => _ids.Values.Where(id => id >= 0);

    /// <summary>The text's number in the book; -1 if it is no date.</summary>
    public int Add(ReadOnlySpan<char> text, int line, bool weeks)
    {
        text = DateText.WithoutTime(text);
        if (!_ids.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var id))
        {
            if (_ids.Count == ReadLog.MostDates)
            {
                throw log.Error(line, Invariant($"the column of dates has over {ReadLog.MostDates:N0} different values. Name the right one with {ReadLog.Option("dateColumn", "NAME")}."));
            }

            var meaning = DateText.Parse(text.ToString(), expected: true, weeks);
            id = _ids[text.ToString()] = meaning.IsDate ? _texts.Count : -1;
            _texts.Add((text.ToString(), meaning, line));
        }

        return id;
    }

    /// <summary>The date of each number in use.</summary>
    /// <param name="used">The numbers.</param>
    /// <param name="usual">The order that this agency is known to use, if any.</param>
    public Dictionary<int, DateOnly> Settle(IReadOnlyCollection<int> used, DateOrder usual)
    {
        var dayOnly = _texts.Find(t => t.Meaning is { DayFirst: not null, MonthFirst: null });
        var monthOnly = _texts.Find(t => t.Meaning is { DayFirst: null, MonthFirst: not null });
        var open = used.Select(id => _texts[id]).FirstOrDefault(t => t.Meaning.DayFirst != t.Meaning.MonthFirst);
        var order = log.Options.Dates;
        if (order == DateOrder.Auto && open.Text is not null)
        {
            order = (dayOnly.Text, monthOnly.Text) switch
            {
                (not null, not null) => throw log.Error(monthOnly.Line, Invariant(
                    $"'{monthOnly.Text}' has the month first, but '{dayOnly.Text}' on line {dayOnly.Line} has the day first. Write all dates one way, best like 2020-03-10.")),
                (not null, _) => DateOrder.Dmy,
                (_, not null) => DateOrder.Mdy,
                _ when usual != DateOrder.Auto => usual,
                _ => throw log.Error(open.Line,
                    $"the date '{open.Text}' is ambiguous: day or month may come first, and no other date shows which. Give {ReadLog.Option("dates", "dmy")}, or mdy."),
            };
            log.Guess($"Dates have the {(order == DateOrder.Dmy ? "day" : "month")} first, {((dayOnly.Text ?? monthOnly.Text) is { } proof ? $"as '{proof}' shows" : "as this column's agency writes them")}.");
        }

        if (used.Select(id => _texts[id]).FirstOrDefault(t => t.Text.Length == 5 && t.Text.All(char.IsAsciiDigit)) is { Text: not null } serial)
        {
            log.Guess(Invariant($"Dates are a spreadsheet's day numbers: {serial.Text} is {serial.Meaning.DayFirst:O}."));
        }

        return used.ToDictionary(id => id, id => (order == DateOrder.Mdy ? _texts[id].Meaning.MonthFirst : _texts[id].Meaning.DayFirst)
            ?? throw log.Error(_texts[id].Line, $"'{_texts[id].Text}' is not a date in the order {order.ToString().ToLowerInvariant()}. Give the other order, or correct it."));
    }
}
