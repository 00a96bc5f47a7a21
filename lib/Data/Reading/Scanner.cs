namespace EpiLib;

/// <summary>The one pass over a table's rows. It keeps only the counts of the places that are wanted.</summary>
internal sealed class Scanner(TableLayout layout, ReadLog log)
{
    private readonly CountColumn[] _counts = layout.Counts;
    private int _kept;

    public DateBook Dates { get; } = new(log);

    public Gazetteer Places { get; } = new(layout, log);

    /// <summary>For each measure, the decimal marks that its numbers show, with a line that shows each.</summary>
    public Dictionary<(Measure Measure, char Mark), int> DecimalMarks { get; } = [];

    /// <summary>The first cell of each other measure that is not a number, which makes that measure unusable.</summary>
    public Dictionary<Measure, int> Spoilt { get; } = [];

    /// <param name="rows">The rows, from the start of the table.</param>
    /// <param name="own">That table's layout, which has the same columns.</param>
    public void Scan(Rows rows, TableLayout own)
    {
        var (lineList, weeks, width) = (layout.IsLineList, layout.DateName == "yearweek", layout.Header.Length);
        var wide = layout.DateColumn >= 0 ? [] : own.Header.Select((text, column) => (Column: column, Date: DateText.Parse(text).IsDate ? Dates.Add(text, own.FirstLine - 1, false) : -1))
            .Where(c => c.Date >= 0).ToArray();
        var (stray, strays, undated) = ((Line: 0, Text: ""), 0, 0);
        while (rows.MoveNext())
        {
            if (rows.Line < own.FirstLine || (layout.Filter is var (column, value) && Names.Fold(rows[column].ToString()) != value))
            {
                continue;
            }

            var date = wide.Length > 0 ? 0 : Dates.Add(rows[layout.DateColumn], rows.Line, weeks);
            if (date < 0 || (wide.Length > 0 && Array.TrueForAll(wide, c => rows[c.Column].IsEmpty)))
            {
                // Only the end of a table may have rows without a date: a total, a source, a footnote.
                if (rows.ToArray() is var cells && cells.Any(cell => cell != "") && !cells.SequenceEqual(own.Header))
                {
                    var blank = lineList && NumberText.Parse(rows[layout.DateColumn]) is { Value: double.NaN };
                    undated += blank && Places.Of(rows).Entries is not null ? 1 : 0;
                    (stray, strays) = blank ? (stray, strays) : (strays == 0 ? (rows.Line, rows[layout.DateColumn].ToString()) : stray, strays + 1);
                }

                continue;
            }

            if (strays > 0 && wide.Length == 0)
            {
                throw NoDate(stray.Line, stray.Text);
            }

            if (Places.Of(rows) is not { Entries: { } entries } place)
            {
                continue;
            }

            if (rows.Count > width && wide.Length == 0 && rows.ToArray().Skip(width).Any(cell => cell != ""))
            {
                throw log.Error(rows.Line, Invariant($"the row has {rows.Count} cells and the header {width}. Put quotes round any cell that holds the separator, such as a number with a comma."));
            }

            if (lineList)
            {
                place.Tally[date] = place.Tally.GetValueOrDefault(date) + 1;
            }

            foreach (var count in _counts)
            {
                Keep(entries, rows, count.Index, date, count.Measure);
            }

            foreach (var cell in wide)
            {
                Keep(entries, rows, cell.Column, cell.Date, Measure.Cases);
            }
        }

        if (strays > 0)
        {
            // A last row whose date is mistyped must not pass for a footnote.
            log.Warn(stray.Text.Count(char.IsDigit) > stray.Text.Length / 2 ? throw NoDate(stray.Line, stray.Text)
                : Invariant($"Rows with no date or no counts are passed over: {strays}, from line {stray.Line}."));
        }

        if (undated > 0)
        {
            log.Warn(Invariant($"Cases with no date in {ReadLog.Quote(layout.Header[layout.DateColumn])} are left out: {undated:N0}."));
        }
    }

    private InvalidDataException NoDate(int line, string text) => log.Error(line, $"{ReadLog.Quote(text)} is not a date. Write it like 2020-03-10, or remove the row.");

    private void Keep(List<Entry> entries, Rows rows, int column, int date, Measure measure)
    {
        if (NumberText.Parse(rows[column]) is not { } number)
        {
            Spoilt.TryAdd(measure, measure != Measure.Cases ? rows.Line
                : throw log.Error(rows.Line, $"{ReadLog.Quote(rows[column])} is not a count. Write a plain number like 1234, or leave it blank if it is unknown."));
            return;
        }

        if (number.Decimal != '\0')
        {
            DecimalMarks.TryAdd((measure, number.Decimal), rows.Line);
        }

        entries.Add(++_kept <= ReadLog.MostCounts
            ? new(date, rows.Line, number.Value, measure, number.Doubtful)
            : throw log.Error(rows.Line, Invariant($"the region has over {ReadLog.MostCounts:N0} counts. Choose a smaller one with {ReadLog.Option("region", "NAME")}.")));
    }
}
