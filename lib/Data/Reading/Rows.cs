using System.Globalization;
using ExcelDataReader;
using nietras.SeparatedValues;

namespace EpiLib;

/// <summary>The rows of a table, one at a time, as text.</summary>
internal abstract class Rows : IDisposable
{
    public abstract int Count { get; }

    public abstract int Line { get; }

    /// <summary>A cell, trimmed; empty past the end of the row.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    public abstract bool MoveNext();

    public abstract void Dispose();

    public string[] ToArray() => [.. Enumerable.Range(0, Count).Select(column => this[column].ToString())];
}

/// <summary>Delimited text.</summary>
internal sealed class TextRows(TextReader text, char separator, ReadLog log) : Rows
{
    private readonly SepReader _reader = new SepReaderOptions(new Sep(separator))
    {
        HasHeader = false,
        Unescape = true,
        Trim = separator == ' ' ? SepTrim.None : SepTrim.Outer,
        DisableColCountCheck = true,
        InitialBufferLength = 1 << 17,
    }.From(text);

    private int _count;
    private int _line;
    private int _nextLine = 1;

    public override int Count => _count;

    public override int Line => _line;

    public override ReadOnlySpan<char> this[int column] => (uint)column < (uint)_count ? _reader.Current[column].Span.Trim() : [];

    public override bool MoveNext()
    {
        if (!_reader.MoveNext())
        {
            return false;
        }

        var row = _reader.Current;
        (_count, _line) = (row.ColCount, _nextLine++);
        if (_count > ReadLog.MostColumns || row.Span.Length > ReadLog.MostLineChars)
        {
            throw log.Error(_line, Invariant($"a row may have at most {ReadLog.MostColumns:N0} cells and {ReadLog.MostLineChars:N0} characters. Check that this is a table, and look for a stray quotation mark."));
        }

        if (row.LineNumberToExcl - row.LineNumberFrom > 1 && row.Span.ContainsAny('\n', '\r'))
        {
            // A line break in a quoted cell is fine, but a stray quotation mark would swallow whole rows in silence.
            _nextLine = _line + row.LineNumberToExcl - row.LineNumberFrom;
            if (row.Span.Count('"') % 2 == 1 || row.Span.Count(separator) >= 2 * Math.Max(1, _count - 1))
            {
                throw log.Error(_line, "a quotation mark here is not closed, so the rows after it would be lost. Remove it, or quote the whole cell and double it.");
            }
        }

        return true;
    }

    public override void Dispose()
    {
        _reader.Dispose();
        text.Dispose();
    }
}

/// <summary>A sheet of a workbook. Dates and numbers are written so that they cannot be misread.</summary>
internal sealed class SheetRows(IExcelDataReader sheet) : Rows
{
    private int _line;

    public override int Count => sheet.FieldCount;

    public override int Line => _line;

    public override ReadOnlySpan<char> this[int column] => (column >= 0 && column < Count ? sheet.GetValue(column) : null) switch
    {
        DateTime date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        double number => number.ToString(double.IsInteger(number) ? "F0" : "E16", CultureInfo.InvariantCulture),
        var other => Convert.ToString(other, CultureInfo.InvariantCulture).AsSpan().Trim(),
    };

    public override bool MoveNext()
    {
        _line++;
        return sheet.Read();
    }

    public override void Dispose() => sheet.Dispose();
}
