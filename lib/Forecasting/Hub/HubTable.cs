using System.Globalization;
using nietras.SeparatedValues;

namespace EpiLib;

/// <summary>Reads the comma-separated files of a forecast hub, and names the line of any fault.</summary>
internal static class HubTable
{
    /// <summary>Turns each row into an item. The cells come in the order of <paramref name="columns"/>; other columns are not read.</summary>
    public static List<T> Read<T>(string path, string[] columns, Func<string[], T> item)
    {
        using var reader = Sep.New(',').Reader(options => options with { Unescape = true, Trim = SepTrim.All, DisableColCountCheck = true }).FromFile(path);
        if (columns.Except(reader.Header.ColNames).ToArray() is [_, ..] missing)
        {
            throw new InvalidDataException($"{path} has no column {string.Join(", ", missing)}. Its first line must name: {string.Join(", ", columns)}.");
        }

        var (places, items) = (reader.Header.IndicesOf(columns), new List<T>());
        foreach (var row in reader)
        {
            if (row.Span.IsWhiteSpace())
            {
                continue;
            }

            try
            {
                items.Add(row.ColCount == reader.Header.ColNames.Count
                    ? item(row[places].ToStringsArray())
                    : throw new FormatException(Invariant($"it has {row.ColCount} cells, and the first line has {reader.Header.ColNames.Count}")));
            }
            catch (FormatException e)
            {
                throw new InvalidDataException(Invariant($"{path}, line {row.LineNumberFrom}: {e.Message}. Correct the line."), e);
            }
        }

        return items;
    }

    public static DateOnly Date(string cell) => DateOnly.TryParseExact(cell, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
        ? date
        : throw new FormatException($"'{cell}' is not a date like 2021-03-08");

    public static double Number(string cell) => double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
        ? number
        : throw new FormatException($"'{cell}' is not a number");

    /// <summary>A number, or NaN for a blank.</summary>
    public static double Count(string cell) => cell is "" or "NA" ? double.NaN : Number(cell);

    public static int Whole(string cell) => int.TryParse(cell, CultureInfo.InvariantCulture, out var whole) ? whole : throw new FormatException($"'{cell}' is not a whole number");
}
