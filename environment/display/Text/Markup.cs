using System.Text;

namespace EpiKit;

/// <summary>Keeps text as text, and holds the marks by which a paper is made from a notebook's output.</summary>
internal static class Markup
{
    /// <summary>Around what only a live notebook needs. A paper leaves it out.</summary>
    public const string LiveStart = "<!--live-->", LiveEnd = "<!--/live-->";

    /// <summary>Where a paper puts the number.</summary>
    public const string FigureNumber = "<!--figure-->", TableNumber = "<!--table-->";

    public const string SyntheticNotice = """ <strong class="synthetic">Made in a run on synthetic data: not real counts.</strong>""";

    public static string Html(string? text) => Escape(text, "&<>\"'");

    /// <summary>Text that neither Markdown, nor TeX, nor Plotly's labels will read as markup.</summary>
    public static string Literal(string? text) => Escape(text?.ReplaceLineEndings(" "), "&<>\"\\`*_[]$#|~^");

    public static string LiveOnly(string html) => LiveStart + html + LiveEnd;

    private static string Escape(string? text, string special)
    {
        var escaped = new StringBuilder();
        foreach (var c in text ?? "")
        {
            _ = special.Contains(c, StringComparison.Ordinal) ? escaped.Append("&#").Append((int)c).Append(';') : escaped.Append(c);
        }

        return escaped.ToString();
    }
}
