using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace EpiLib;

/// <summary>A number as written.</summary>
/// <param name="Value">Its value, taking a doubtful mark as one of thousands; NaN if it is missing.</param>
/// <param name="Doubtful">The mark in 1.234 or 1,234, which may be either kind; else 0.</param>
/// <param name="Decimal">The decimal mark that it shows the file to use; else 0.</param>
internal readonly partial record struct NumberText(double Value, char Doubtful = '\0', char Decimal = '\0')
{
    /// <summary>Null if the text is neither a number nor a mark of a missing one.</summary>
    public static NumberText? Parse(ReadOnlySpan<char> cell)
    {
        if (long.TryParse(cell, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var whole))
        {
            return new(whole);
        }

        if (cell.IsEmpty || Missing().IsMatch(cell))
        {
            return new(double.NaN);
        }

        var text = cell.Length > 40 || cell.ContainsAnyInRange('\uD800', '\uFDFF') || cell.ContainsAny('\uFFFE', '\uFFFF') ? "" : cell.ToString().Normalize(NormalizationForm.FormKC).Replace('−', '-');
        if (Grouped().Match(text) is { Success: true } grouped && grouped.Groups["mark"].Value != grouped.Groups["point"].Value)
        {
            var (mark, point) = (grouped.Groups["mark"].Value[0], grouped.Groups["point"].Value);
            var value = Plain(text.Replace(mark.ToString(), "", StringComparison.Ordinal));
            return point != "" ? new(value, Decimal: point[0])
                : mark is not ('.' or ',') ? new(value)
                : text.Count(c => c == mark) == 1 ? new(value, Doubtful: mark) : new(value, Decimal: mark == '.' ? ',' : '.');
        }

        return Ungrouped().Match(text) is { Success: true } plain && Plain(text) is var number && double.IsFinite(number)
            ? new(number, Decimal: plain.Groups["exponent"].Success ? '\0' : plain.Groups["point"].Value.FirstOrDefault())
            : null;
    }

    private static double Plain(string text) => double.Parse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^(NA|N/A|#N/A|NaN|null|none|nd|n/d|s/d|s/i|-+|–|—|\.+|\?)\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Missing();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(?<mark>[., '’])[0-9]{3}(\k<mark>[0-9]{3})*((?<point>[.,])[0-9]+)?\z")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^[-+]?([0-9]+((?<point>[.,])[0-9]*)?|(?<point>[.,])[0-9]+)(?<exponent>[eE][-+]?[0-9]{1,3})?\z")]
    private static partial Regex Ungrouped();
}
