namespace EpiLib;

/// <summary>A column of counts, and what its name says of them.</summary>
internal sealed record CountColumn(int Index, Measure Measure, CountKind Kind);

/// <summary>Where a table keeps its dates, places and counts, as its first rows show.</summary>
internal sealed class TableLayout
{
    private const int SampleRows = 200;
    private const int MostTitleRows = 50;

    private readonly ReadLog _log;
    private readonly string[][] _sample;
    private readonly string[] _folded;

    private TableLayout(string[] header, int firstLine, string[][] sample, int dateColumn, ReadLog log)
    {
        (Header, FirstLine, _sample, DateColumn, _log, _folded) = (header, firstLine, sample, dateColumn, log, Array.ConvertAll(header, Names.Fold));
        PlaceColumns = log.Options.RegionColumn != "" ? [(Names.StateLevel, Given(log.Options.RegionColumn), false)] : [.. FindPlaces()];
        Filter = log.Options.Where == "" ? null
            : log.Options.Where.Split('=', 2) is [var name, var value] ? (Given(name), Names.Fold(value))
            : throw new ArgumentException($"'{log.Options.Where}' is not a condition. Write it as column=value.");
    }

    public string[] Header { get; }

    /// <summary>The line at which the data may begin.</summary>
    public int FirstLine { get; }

    /// <summary>-1 in a wide table, which has a column for each date.</summary>
    public int DateColumn { get; }

    public string DateName => DateColumn < 0 ? "" : _folded[DateColumn];

    public (int Level, int Index, bool IsCode)[] PlaceColumns { get; }

    public (int Index, string Value)? Filter { get; }

    /// <summary>The cases first. None for a wide table or a line list.</summary>
    public CountColumn[] Counts => field ??= DateColumn < 0 || _log.Options.Counts == CountKind.Rows ? [] : FindCounts();

    public bool HasRows => _sample.Length > 0;

    public bool IsLineList => DateColumn >= 0 && Counts.Length == 0;

    /// <summary>Finds the header; null if no column has dates.</summary>
    public static TableLayout? Find(TableSource table, ReadLog log)
    {
        var (cells, lines) = (new List<string[]>(), new List<int>());
        using (var rows = table.Open())
        {
            for (var read = 0; cells.Count < SampleRows && (cells.Count < 5 || cells.Count * cells[^1].Length < 20_000) && read < 100 * SampleRows && rows.MoveNext(); read++)
            {
                if (rows.ToArray() is var row && row.Any(cell => cell != ""))
                {
                    cells.Add(row);
                    lines.Add(rows.Line);
                }
            }
        }

        string Cell(int row, int column) => row < cells.Count && column < cells[row].Length ? cells[row][column] : "";
        bool Dated(int row, int column, bool expected = false, bool weeks = false) => DateText.Parse(Cell(row, column), expected, weeks).IsDate;
        int[] DatedColumns(int row) => [.. Enumerable.Range(0, cells[row].Length).Where(column => Dated(row, column))];
        TableLayout At(int header, int dates, int data)
        {
            if (header > 0 || data > header + 1)
            {
                log.Guess(Invariant($"The header is on line {lines[header]}; other lines before the data are passed over."));
            }

            return new(header < 0 ? [.. cells[0].Select((_, i) => Invariant($"column{i + 1}"))] : cells[header], data < cells.Count ? lines[data] : lines[^1] + 1, [.. cells.Skip(data)], dates, log);
        }

        // The header names a column of dates, or is itself a row of dates. A row of units may stand under it.
        string[] wanted = log.Options.DateColumn == "" ? Names.Dates : [Names.Fold(log.Options.DateColumn)];
        var candidates = new List<(int Known, int Row, int Column, int Data)>();
        for (var row = 0; row < Math.Min(cells.Count, MostTitleRows); row++)
        {
            var (folded, dated) = (Array.ConvertAll(cells[row], Names.Fold), DatedColumns(row));
            if (dated.Length >= 2 && candidates.Count == 0 && row + 1 < cells.Count && dated.All(column => NumberText.Parse(Cell(row + 1, column)) is not null)
                && dated.Any(column => Cell(row + 1, column) != ""))
            {
                return At(row, -1, row + 1);
            }

            foreach (var column in dated.Length > 0 ? [] : wanted.Select(name => Array.IndexOf(folded, name)).Where(column => column >= 0))
            {
                var data = Enumerable.Range(row + 1, SampleRows).FirstOrDefault(below => Dated(below, column, expected: true, folded[column] == "yearweek"), -1);
                if (data >= 0 || row == cells.Count - 1)
                {
                    var units = data == row + 2 && !cells[row + 1].Any(cell => cell.Any(char.IsDigit));
                    candidates.Add((folded.Count(name => Names.Counted(name) is not null), row, column, units ? row + 2 : row + 1));
                    break;
                }
            }
        }

        if (candidates.Count > 0 && candidates.OrderBy(c => c.Known).ThenBy(c => c.Known == 0 ? c.Row : -c.Row).Last() is var best)
        {
            return At(best.Row, best.Column, best.Data);
        }

        // No name is known, so the data begin where two rows running have a date in one column.
        return log.Options.DateColumn != "" ? null : Enumerable.Range(0, Math.Min(cells.Count, MostTitleRows))
            .SelectMany(row => DatedColumns(row).Where(column => row == cells.Count - 1 || Dated(row + 1, column)).Select(column => At(row - 1, column, row))).FirstOrDefault();
    }

    public string Describe() => DateColumn < 0 ? "Each date has a column of its own."
        : $"Dates are in the column {ReadLog.Quote(Header[DateColumn])}" + (IsLineList ? ", and each row is one case." : $", and counts in {ReadLog.Quote(Header[Counts[0].Index])}.");

    private IEnumerable<string> Values(int column) => _sample.Select(row => column < row.Length ? row[column] : "").Where(cell => cell != "");

    private bool IsNumeric(int column) => column != DateColumn && 2 * Values(column).Count(cell => NumberText.Parse(cell) is null) <= Values(column).Count();

    private string Listing() => ReadLog.Quote(string.Join(", ", Header), 400);

    private int Given(string name) => Array.IndexOf(_folded, Names.Fold(name)) is var index and >= 0
        ? index
        : throw _log.Error($"there is no column {ReadLog.Quote(name)}. The columns are {Listing()}.");

    private IEnumerable<(int, int, bool)> FindPlaces()
    {
        var found = Names.Levels.Index().SelectMany(level =>
            level.Item.Names.Select(name => Array.IndexOf(_folded, name)).Where(index => index >= 0).Take(1).Select(index => (level.Index, index, false))
                .Concat(level.Item.Codes.Select(name => Array.IndexOf(_folded, name)).Where(index => index >= 0).Select(index => (level.Index, index, true)))).ToArray();

        // With no known name, a column of text is taken for places where rows have to be told apart.
        var needed = DateColumn < 0 || (_log.Options.Region != "" && Values(DateColumn).Distinct().Count() < Values(DateColumn).Count() && !_folded.Intersect(Names.Personal).Any());
        return found.Length > 0 || !needed ? found
            : Enumerable.Range(0, Header.Length).Where(column => column != DateColumn && !IsNumeric(column)).Take(1).Select(column => (1, column, false));
    }

    private CountColumn[] FindCounts()
    {
        var named = (from column in Enumerable.Range(0, Header.Length)
                     let counted = Names.Counted(_folded[column])
                     where counted is not null && IsNumeric(column)
                     let kind = Names.KindOf(_folded[column])
                     orderby counted.Value.Rank, !Values(column).Any(), kind != _log.Options.Counts || kind == CountKind.Auto, kind == CountKind.New, kind == CountKind.Auto
                     select new CountColumn(column, counted.Value.Measure, kind)).ToArray();
        var others = named.Where(column => column.Measure != Measure.Cases).DistinctBy(column => column.Measure).ToArray();
        var region = Names.Synonyms(Names.Fold(_log.Options.Region));
        var byRegion = _log.Options.Region == "" || PlaceColumns.Length > 0 ? -1 : Array.FindIndex(_folded, region.Contains);
        var index = _log.Options.Column != "" ? Given(_log.Options.Column) : byRegion >= 0 ? byRegion : named.FirstOrDefault(column => column.Measure == Measure.Cases)?.Index ?? Unnamed();
        if (index < 0)
        {
            return [];
        }

        if (_folded.Count(name => name == _folded[index]) > 1 || _folded.Count(name => name == DateName) > 1)
        {
            throw _log.Error($"several columns have the name of its dates or its counts, in {Listing()}. Rename all but one.");
        }

        if (Names.IsRate(_folded[index]))
        {
            _log.Warn($"{ReadLog.Quote(Header[index])} is named like a rate, not a count. Results that need counts of people will be wrong.");
        }

        // Beside a column of new cases, a plain "confirmed" is their total.
        var cases = new CountColumn(index, Measure.Cases, Names.KindOf(_folded[index]));
        var implied = Names.WithNewCounts.Contains(DateName) ? CountKind.New
            : named.Any(column => column is { Measure: Measure.Cases, Kind: CountKind.New }) && Names.Counted(_folded[index]) is not null ? CountKind.Cumulative : CountKind.Auto;
        return [cases.Kind == CountKind.Auto ? cases with { Kind = implied } : cases, .. others.Where(column => column.Index != index)];
    }

    /// <summary>The counts of a table that has no known name for them: its one column of numbers, or -1 for a line list.</summary>
    private int Unnamed()
    {
        var numeric = Enumerable.Range(0, Header.Length).Where(column => IsNumeric(column) && Values(column).Any() && PlaceColumns.All(place => place.Index != column)).ToArray();
        var plain = numeric.Where(column => !Names.IsRate(_folded[column]) && Names.Counted(_folded[column])?.Measure is null or Measure.Deaths).ToArray();
        var repeats = Values(DateColumn).Distinct().Count() < Values(DateColumn).Count();
        return _folded.Intersect(Names.Personal).Any() || (numeric.Length == 0 && repeats) ? -1
            : plain is [var only] ? only
            : throw _log.Error(plain.Length == 0 && numeric.FirstOrDefault(column => Names.IsRate(_folded[column]), -1) is var rate and >= 0
                ? $"{ReadLog.Quote(Header[rate])} is a rate, and there is no column of counts. Multiply it out into counts of people, or insist with {ReadLog.Option("column", "NAME")}."
                : $"no column is clearly the cases, among {Listing()}. Name it with {ReadLog.Option("column", "NAME")}; or, if each row is one case, give --counts rows.");
    }
}
