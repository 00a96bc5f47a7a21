using System.Globalization;

namespace EpiKit;

/// <summary>A column: its heading, its value in each row, and a .NET format for showing it.</summary>
internal sealed record Column(string Heading, Func<int, object?> Cell, string? Format = null);

/// <summary>Rows and columns, written as HTML of bounded size or as complete CSV.</summary>
internal sealed record Grid(int Rows, IReadOnlyList<Column> Columns)
{
    private const int MostColumns = 12;
    private const int LongestText = 200;

    /// <summary>Past <paramref name="mostRows"/>, only the first and last rows are shown. A caption numbers the table in a paper.</summary>
    public string ToHtml(string caption, int mostRows, string footer = "")
    {
        var columns = Columns.Take(MostColumns).ToArray();
        var cut = Rows > mostRows;
        int[] rows = cut ? [.. Enumerable.Range(0, mostRows / 2), -1, .. Enumerable.Range(Rows - mostRows / 2, mostRows / 2)] : [.. Enumerable.Range(0, Rows)];
        var sides = columns.Select(c => rows.Any(row => row >= 0 && c.Cell(row) is string { Length: > 16 }) || c == columns[0] ? "left" : "right").ToArray();
        string Line(string tag, Func<Column, string> text) =>
            $"<tr>{string.Concat(columns.Select((c, i) => $"""<{tag} style="text-align:{sides[i]}">{Markup.Html(Shorten(text(c)))}</{tag}>"""))}</tr>";

        var body = string.Concat(rows.Select(row => Line("td", c => row < 0 ? "⋮" : Readable.Text(c.Cell(row), c.Format))));
        var size = cut || Columns.Count > MostColumns ? Invariant($"""<p class="size">{Rows:N0} rows and {Columns.Count:N0} columns in all</p>""") : "";
        return Wrap(caption, $"<table><thead>{Line("th", c => c.Heading)}</thead><tbody>{body}</tbody></table>", footer == "" ? size : $"""{size}<p class="size">{Markup.Html(footer)}</p>""");
    }

    public string ToCsv() => string.Concat(
        Enumerable.Range(-1, Rows + 1).Select(row => string.Join(',', Columns.Select(c => CsvCell(row < 0 ? c.Heading : c.Cell(row)))) + '\n'));

    public static string Wrap(string caption, string table, string footer = "") =>
        $"""<div class="table tex2jax_ignore">{(caption == "" ? "" : $"""<p class="caption">{Markup.TableNumber}{Markup.Html(caption)}</p>""")}<div class="scroll">{table}</div>{footer}</div>""";

    private static string Shorten(string text) => text.Length > LongestText ? text[..LongestText] + "…" : text;

    private static string CsvCell(object? value) => value switch
    {
        null or double.NaN => "",
        bool yes => yes ? "true" : "false",
        DateOnly or DateTime => Readable.Text(value),
        IFormattable number => Quote(number.ToString(null, CultureInfo.InvariantCulture)),

        // A spreadsheet would run text that starts like a formula.
        _ => Quote(value.ToString() is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] text ? '\'' + text : value.ToString() ?? ""),
    };

    private static string Quote(string text) =>
        text.AsSpan().ContainsAny(",\";\r\n") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
}
