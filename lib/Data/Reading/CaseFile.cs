using Deedle;

namespace EpiLib;

/// <summary>
/// One region's counts from a table of any usual layout: long, wide, or a row for each case; as delimited text or a
/// workbook, packed or not. Text is streamed, and only that region is kept.
/// </summary>
public sealed class CaseFile
{
    private readonly DateOnly _start;
    private readonly (string Name, double[] Totals)[] _columns;

    private CaseFile(Assembler assembler, string region, string[] regions, ReadLog log)
    {
        (_start, _columns, Region, Regions) = (assembler.Start, [.. assembler.Totals()], region, [.. regions]);
        Cases = _columns[0].Totals.Any(double.IsFinite)
            ? CaseSeries.Of(_start, _columns[0].Totals)
            : throw log.Error($"every count of the region is blank. Name another column with {ReadLog.Option("column", "NAME")}.");
        Population = assembler.Population(_columns[0].Totals);
        (Guesses, Notes) = ([.. log.Guesses], [.. log.Warnings, .. Cases.Notes]);
    }

    /// <summary>The region as the file names it; empty if it has no places and none was asked for.</summary>
    public string Region { get; }

    /// <summary>The file's regions, of the largest kind that it has several of.</summary>
    public IReadOnlyList<string> Regions { get; }

    /// <summary>The cumulative cases.</summary>
    public CaseSeries Cases { get; }

    /// <summary>The region's population, if the file gives it.</summary>
    public double? Population { get; }

    /// <summary>How the file was understood. Each guess can be overridden with <see cref="ReadOptions"/>.</summary>
    public IReadOnlyList<string> Guesses { get; }

    /// <summary>What is odd about the rows and about the cases.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Reads a file.</summary>
    /// <exception cref="InvalidDataException">It is ambiguous or damaged. The message names the cause and the option that settles it.</exception>
    public static CaseFile Read(string path, ReadOptions? options = null)
    {
        var file = Parse(path, options ?? new());
        using var content = File.OpenRead(path);
        new DataSource(Path.GetFileName(path), DataKind.User, DataSource.Checksum(content)) { Path = Path.GetFullPath(path) }.Announce();
        return file;
    }

    /// <summary>A row for each date, with the column <c>cases</c>, and <c>deaths</c> and <c>recovered</c> if the file has them. All are cumulative.</summary>
    public Frame<DateOnly, string> ToFrame() => ToFrame("cases");

    /// <summary>Reads a file without recording it as a paper's input, which takes a second pass for its checksum.</summary>
    internal static CaseFile Parse(string path, ReadOptions options) => File.Exists(path)
        ? Parse(Path.GetFileName(path), () => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0, FileOptions.SequentialScan), options)
        : throw new FileNotFoundException($"There is no file '{(path == "" ? path : Path.GetFullPath(path))}'. Check its name and folder.", path);

    internal static CaseFile Parse(string name, Func<Stream> open, ReadOptions options)
    {
        var log = new ReadLog(name, options);
        try
        {
            var (scanner, layout) = Scan(Containers.Tables(open, log), log);
            log.Guess(layout.Describe());
            var (places, region) = scanner.Places.Choose();
            return new(new(scanner, layout, places, log), region, scanner.Places.Regions, log);
        }
        catch (Exception e) when (e is NotSupportedException or System.Xml.XmlException or FormatException or EndOfStreamException
            || FromWorkbook(e) || (e is InvalidDataException && !e.Message.StartsWith(name, StringComparison.Ordinal)))
        {
            throw new InvalidDataException($"{name}: the file is damaged, or has a line too long to be a table's ({ReadLog.Quote(e.Message, 120)}). Save or download it again.", e);
        }
    }

    // The workbook library lets .NET's own errors through, so an exception's source does not show where it arose.
    private static bool FromWorkbook(Exception e) =>
        e.Source == "ExcelDataReader" || (e is not IOException && e.StackTrace?.Contains("ExcelDataReader.", StringComparison.Ordinal) == true);

    internal Frame<DateOnly, string> ToFrame(string first) => Frames.Of(
        [.. Enumerable.Range(0, _columns[0].Totals.Length).Select(_start.AddDays)],
        _columns.Select((column, i) => (i == 0 ? first : column.Name, (IReadOnlyList<double>)column.Totals)));

    /// <summary>Reads the first sheet that has dates, or every file of an archive: agencies cut long tables into several.</summary>
    private static (Scanner, TableLayout) Scan(TableSource[] tables, ReadLog log)
    {
        var found = tables.Select(table => (Table: table, Layout: TableLayout.Find(table, log)!)).Where(t => t.Layout is not null && (t.Layout.SampleSize > 0 || tables.Length == 1))
            .OrderBy(t => t.Table.IsSheet && t.Layout is { DateColumn: >= 0, SampleSize: < 2 }).Take(tables[0].IsSheet ? 1 : int.MaxValue).ToArray();
        if (found is not [var (_, layout), ..])
        {
            throw log.Error(log.Options.DateColumn == ""
                ? $"no column has dates. Write them like 2020-03-10 under a header such as date,cases; or name their column with {ReadLog.Option("dateColumn", "NAME")}."
                : $"no column called {ReadLog.Quote(log.Options.DateColumn)} has dates. Check its name.");
        }

        var names = string.Join(", ", found.Select(t => ReadLog.Quote(t.Table.Name)));
        if (found.Skip(1).Any(t => layout.DateColumn < 0 || !t.Layout.Header.SequenceEqual(layout.Header)))
        {
            throw log.Error($"it holds different tables: {names}. Choose one with {ReadLog.Option("sheet", "NAME")}.");
        }

        if (tables.Length > 1)
        {
            log.Guess(Invariant($"Of its {tables.Length} {(tables[0].IsSheet ? "sheets" : "files")}, the data are taken from {names}."));
        }

        var scanner = new Scanner(layout, log);
        foreach (var (table, own) in found)
        {
            using var rows = table.Open();
            scanner.Scan(rows, own);
        }

        return (scanner, layout);
    }
}
