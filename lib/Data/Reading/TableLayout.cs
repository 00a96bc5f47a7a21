namespace EpiLib;

/// <summary>A column of counts, and what its name says of them.</summary>
internal sealed record CountColumn(int Index, Measure Measure, CountKind Kind);

/// <summary>Where a table keeps its dates, places and counts, as its first rows show.</summary>
internal sealed partial class TableLayout
{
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

    public int SampleSize => _sample.Length;

    /// <summary>The column of places if each name stands once over the blanks that it covers, as merged cells leave it; else -1.</summary>
    public int MergedColumn => PlaceColumns is [var (_, index, _), ..] && DateColumn >= 0 && _sample is [var first, ..] && index < first.Length && first[index] != ""
        && Values(index).Distinct().Count() == Values(index).Count() && 2 * Values(index).Count() <= _sample.Length ? index : -1;

    public bool IsLineList => DateColumn >= 0 && Counts.Length == 0;

    public string Describe() => DateColumn < 0 ? "Each date has a column of its own."
        : $"Dates are in the column {ReadLog.Quote(Header[DateColumn])}" + (IsLineList ? ", and each row is one case." : $", and counts in {ReadLog.Quote(Header[Counts[0].Index])}.");

    private IEnumerable<string> Values(int column) => _sample.Select(row => column < row.Length ? row[column] : "").Where(cell => cell != "");

    private bool IsNumeric(int column) => column != DateColumn && 2 * Values(column).Count(cell => NumberText.Parse(cell) is null) <= Values(column).Count();

    private double[] Numbers(int column) => [.. Values(column).Select(cell => NumberText.Parse(cell)?.Value ?? double.NaN)];

    private bool IsRowNumber(int column) => _folded[column] == "id" || (_folded.Intersect(Names.Personal).Any() && Numbers(column) is [0 or 1, _, ..] all && all.Index().All(n => n.Item == all[0] + n.Index));

    /// <summary>Whether one column changes from row to row by what another holds, in either order of rows.</summary>
    private bool IsRunningSum(int total, int of) => total != of && (Numbers(total), Numbers(of)) is ({ Length: > 2 } sums, var counts) && sums.Length == counts.Length
        && Enumerable.Range(1, sums.Length - 1).All(i => sums[i] - sums[i - 1] == counts[i] || sums[i - 1] - sums[i] == counts[i - 1]) && counts.Any(count => count > 0);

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
                     where counted is not null && IsNumeric(column) && (counted.Value.Rank == 0 || !IsRowNumber(column))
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

        if (_log.Options is { Region: not "", Column: "" } && byRegion < 0 && PlaceColumns.Length == 0 && !Names.IsTotal(region[0])
            && _folded[index] == "total" && _folded.Count(name => Names.Counted(name) is null) > 2)
        {
            throw _log.Error($"there is no region {ReadLog.Quote(_log.Options.Region)} among the columns {Listing()}. Choose one of them; or, if they are not places, give {ReadLog.Option("column", "total")}.");
        }

        if (_log.Options.Duplicates == DuplicateRule.Sum && Enumerable.Range(0, Header.Length).Except([.. PlaceColumns.Select(place => place.Index), Filter?.Index ?? -1])
            .FirstOrDefault(column => Values(column).Select(Names.Fold).Distinct().ToArray() is { Length: > 1 } groups && groups.Any(Names.IsTotal), -1) is var grouped and >= 0)
        {
            throw _log.Error($"the column {ReadLog.Quote(Header[grouped])} has a total among its groups, which must not be added to them. Keep it alone, with --where {Header[grouped]}=VALUE.");
        }

        if (Names.IsRate(_folded[index]))
        {
            _log.Warn($"{ReadLog.Quote(Header[index])} is named like a rate, not a count. Results that need counts of people will be wrong.");
        }

        // Beside a column of new cases, a plain "confirmed" is their total.
        var cases = new CountColumn(index, Measure.Cases, Names.KindOf(_folded[index]));
        var implied = Names.WithNewCounts.Contains(DateName) || named.Any(other => IsRunningSum(other.Index, index)) ? CountKind.New
            : named.Any(column => column is { Measure: Measure.Cases, Kind: CountKind.New }) && Names.Counted(_folded[index]) is not null ? CountKind.Cumulative : CountKind.Auto;
        return [cases.Kind == CountKind.Auto ? cases with { Kind = implied } : cases, .. others.Where(column => column.Index != index)];
    }

    /// <summary>The counts of a table that has no known name for them: its one column of numbers, or -1 for a line list.</summary>
    private int Unnamed()
    {
        var numeric = Enumerable.Range(0, Header.Length).Where(column => IsNumeric(column) && Values(column).Any() && !IsRowNumber(column) && PlaceColumns.All(place => place.Index != column)).ToArray();
        var plain = numeric.Where(column => !Names.IsRate(_folded[column]) && Names.Counted(_folded[column])?.Measure is null or Measure.Deaths).ToArray();
        var repeats = Values(DateColumn).Distinct().Count() < Values(DateColumn).Count();
        return _folded.Intersect(Names.Personal).Any() || (numeric.Length == 0 && (repeats || PlaceColumns.Length > 0)) || (repeats && Names.DayFirst.Except(Names.WithNewCounts).Contains(DateName)) ? -1
            : plain is [var only] ? only
            : throw _log.Error(plain.Length == 0 && numeric.FirstOrDefault(column => Names.IsRate(_folded[column]), -1) is var rate and >= 0
                ? $"{ReadLog.Quote(Header[rate])} is a rate, and there is no column of counts. Multiply it out into counts of people, or insist with {ReadLog.Option("column", "NAME")}."
                : $"no column is clearly the cases, among {Listing()}. Name it with {ReadLog.Option("column", "NAME")}; or, if each row is one case, give --counts rows.");
    }
}
