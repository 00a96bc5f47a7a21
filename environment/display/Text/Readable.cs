using System.Globalization;

namespace EpiKit;

/// <summary>Values as a reader wants them, the same in every culture.</summary>
internal static class Readable
{
    private static readonly CultureInfo Culture = new("") { NumberFormat = { NegativeSign = "−", PercentPositivePattern = 1, PercentNegativePattern = 1 } };

    /// <summary>Numbers keep four significant digits, or all their whole ones, unless a .NET format is given.</summary>
    public static string Text(object? value, string? format = null) => value switch
    {
        null or double.NaN => "–",
        double number when format is null => Number(number),
        float number when format is null => Number(number),
        int or long when format is null => ((IFormattable)value).ToString(value is int and > -10_000 and < 10_000 ? "D" : "N0", Culture),
        DateOnly date => date.ToString(format ?? "O", Culture),
        DateTime time => time.ToString(format ?? (time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss"), Culture),
        bool yes => yes ? "yes" : "no",
        IFormattable other => other.ToString(format, Culture),
        _ => value.ToString() ?? "",
    };

    private static string Number(double number)
    {
        var size = Math.Abs(number);
        if (size is >= 1000 and < 1e15)
        {
            return number.ToString("N0", Culture);
        }

        if (size is 0 or (>= 1e-4 and < 1000) || double.IsInfinity(size))
        {
            return size == 0 ? "0" : number.ToString("G4", Culture);
        }

        var parts = number.ToString("0.#E0", Culture).Split('E');
        return $"{parts[0]}×10{string.Concat(parts[1].Select(c => char.IsAsciiDigit(c) ? "⁰¹²³⁴⁵⁶⁷⁸⁹"[c - '0'] : '⁻'))}";
    }
}
