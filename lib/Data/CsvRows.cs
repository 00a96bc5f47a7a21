using System.Globalization;
using nietras.SeparatedValues;

namespace EpiLib;

/// <summary>The rows of a delimited text file, one at a time, with errors that name the file and the line.</summary>
internal sealed class CsvRows : IDisposable
{
    private static readonly string[] IsoDates = ["yyyy-M-d", "yyyy/M/d", "yyyy-MM-dd'T'00:00:00", "yyyy-MM-dd 00:00:00"];

    private readonly SepReader _reader;
    private readonly int _headerLine;

    /// <summary>Reads as far as the header: the first line that is neither blank nor a <c>#</c> comment.</summary>
    public CsvRows(string name, Stream content)
    {
        Name = name;
        var text = new StreamReader(content);
        string header;
        do
        {
            header = text.ReadLine() ?? throw new InvalidDataException($"{name} is empty. It needs a header, such as date,cases, and a row for each day.");
            _headerLine++;
        }
        while (header.Trim(' ', ',', ';', '\t') is "" or ['#', ..]);

        var options = new SepReaderOptions(new Sep(",;\t".MaxBy(separator => header.Count(c => c == separator))))
        {
            HasHeader = false,
            Unescape = true,
            Trim = SepTrim.All,
            DisableColCountCheck = true,
        };
        using var first = options.FromText(header);
        first.MoveNext();
        Header = first.Current[..].ToStringsArray();
        _reader = options.From(text);
    }

    public string Name { get; }

    public string[] Header { get; }

    public ReadOnlySpan<char> this[int column] => column < _reader.Current.ColCount ? _reader.Current[column].Span.Trim() : [];

    public int Column(string name) => Header.Index().Where(h => h.Item.Equals(name, StringComparison.OrdinalIgnoreCase)).ToArray() switch
    {
        [var only] => only.Index,
        [] => throw new InvalidDataException(Invariant(
            $"{Name} has no column '{name}'. Its header, on line {_headerLine}, reads: {Shorten(string.Join(", ", Header))}. The file must be CSV text whose first line names the columns.")),
        _ => throw new InvalidDataException($"{Name} has several columns called '{name}'. Rename all but one."),
    };

    /// <summary>Moves to the next row that is not blank.</summary>
    public bool MoveNext()
    {
        while (_reader.MoveNext())
        {
            var cells = _reader.Current.ColCount;
            while (cells > 0 && this[cells - 1].IsEmpty)
            {
                cells--;
            }

            if (cells > Header.Length)
            {
                throw Error(Invariant($"the row has {cells} cells and the header {Header.Length}. Write numbers without thousands marks or decimal commas."));
            }

            if (cells > 0)
            {
                return true;
            }
        }

        return false;
    }

    public DateOnly Date(int column) => DateTime.TryParseExact(this[column], IsoDates, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
        ? DateOnly.FromDateTime(date)
        : throw Error($"'{Shorten(this[column])}' is not a date that can be read without guessing. Write it as year-month-day, like 2020-03-10.");

    /// <summary>A count, or NaN for a blank or a usual mark of one.</summary>
    public double Count(int column) => this[column] switch
    {
        "" or "NA" or "NaN" or "-1" => double.NaN,
        var text when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var count) && double.IsFinite(count) && count >= 0 => count,
        var text => throw Error($"'{Shorten(text)}' is not a count. Write a plain number, 0 or more, like 1234; or leave it blank if it is unknown."),
    };

    // Sep numbers a lone row that has no line end as line 2.
    public InvalidDataException Error(string problem) =>
        new(Invariant($"{Name}, line {_headerLine + (_reader.Current.RowIndex == 0 ? 1 : _reader.Current.LineNumberFrom)}: {problem}"));

    public void Dispose() => _reader.Dispose();

    private static string Shorten(ReadOnlySpan<char> text) =>
        string.Concat(text[..Math.Min(text.Length, 120)].ToArray().Select(c => char.IsControl(c) ? '?' : c)) + (text.Length > 120 ? "…" : "");
}
