namespace EpiLib;

/// <summary>One reading of a file: its options, what was guessed, what was odd, and the errors that name it.</summary>
internal sealed class ReadLog(string name, ReadOptions options)
{
    public const int MostLineChars = 1 << 20;
    public const int MostColumns = 20_000;
    public const int MostDates = 100_000;
    public const int MostPlaces = 500_000;
    public const int MostCounts = 10_000_000;

    public ReadOptions Options => options;

    public List<string> Guesses { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>How to set an option, for either way of reading a file.</summary>
    public static string Option(string option, string value) =>
        $"--{string.Concat(option.Select(c => char.IsUpper(c) ? $"-{char.ToLowerInvariant(c)}" : $"{c}"))} {value} (for a notebook, --set {option}={value})";

    /// <summary>Text from the file, fit to stand in a message.</summary>
    public static string Quote(ReadOnlySpan<char> text, int longest = 60) =>
        $"'{string.Concat(text[..Math.Min(text.Length, longest)].ToArray().Select(c => char.IsControl(c) ? '?' : c))}{(text.Length > longest ? "…" : "")}'";

    public void Guess(string text) => Add(Guesses, text);

    public void Warn(string text) => Add(Warnings, text);

    public InvalidDataException Error(string problem) => new($"{name}: {problem}");

    public InvalidDataException Error(int line, string problem) => new(Invariant($"{name}, line {line}: {problem}"));

    private static void Add(List<string> lines, string text)
    {
        if (!lines.Contains(text))
        {
            lines.Add(text);
        }
    }
}
