using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace EpiKit.Cli;

/// <summary>Parameter names, and a row of values, as text, for each run.</summary>
internal sealed partial record ParameterSets(string[] Names, string[][] Rows)
{
    private const int MostRuns = 1_000_000;

    /// <summary>Every combination of a file's rows, the grids' values and the fixed values. The last grid changes fastest.</summary>
    public static ParameterSets Of(Notebook notebook, string? file, string[] grids, string[] set)
    {
        ParameterSets[] factors = [.. file is null ? [] : (ParameterSets[])[FromFile(file)], .. grids.Select(FromGrid)];
        if (factors.Length == 0)
        {
            throw new UsageException("There is nothing to sweep over. Give --grid name=a,b,c, or --sets with a CSV file that has a column for each parameter.");
        }

        if (factors.Aggregate(1.0, (count, factor) => count * factor.Rows.Length) is var runs and > MostRuns)
        {
            throw new UsageException(Invariant($"That is {runs:N0} runs, and a sweep holds {MostRuns:N0}. Use fewer values, or several sweeps."));
        }

        string[] swept = [.. factors.SelectMany(factor => factor.Names)];
        var common = Settings.Parse([.. swept.Select(name => name + "="), .. set], [notebook]).Texts.Where(pair => !swept.Contains(pair.Key)).ToArray();
        return factors.Append(new([.. common.Select(pair => pair.Key)], [[.. common.Select(pair => pair.Value)]]))
            .Aggregate((a, b) => new([.. a.Names, .. b.Names], [.. a.Rows.SelectMany(left => b.Rows.Select(right => (string[])[.. left, .. right]))]));
    }

    private static ParameterSets FromGrid(string grid)
    {
        if (grid.Split('=', 2) is not [{ Length: > 0 } name, { Length: > 0 } list])
        {
            throw new UsageException($"--grid {grid} is not of the form name=a,b,c. Write, for example, --grid gamma=0.1,0.2, with no spaces.");
        }

        string[] values = Range().Match(list) is { Success: true } range
            ? Count(grid, int.Parse(range.Groups[1].Value, CultureInfo.InvariantCulture), int.Parse(range.Groups[2].Value, CultureInfo.InvariantCulture))
            : [.. Lines(list, ',', $"--grid {name}").SelectMany(line => line.Cells)];
        return values.Length == 0 ? throw new UsageException($"--grid {name} has no values. Write, for example, --grid {name}=1,2.")
            : values.CountBy(value => value).FirstOrDefault(value => value.Value > 1).Key is { } twin ? throw new UsageException($"--grid {name} has '{twin}' twice. Give each value once.")
            : new([name], [.. values.Select(value => new[] { value })]);
    }

    private static string[] Count(string grid, int first, int last) => last >= first && last - first < MostRuns
        ? [.. Enumerable.Range(first, last - first + 1).Select(value => Invariant($"{value}"))]
        : throw new UsageException(Invariant($"--grid {grid} must count upwards, through at most {MostRuns:N0} values. Write, for example, 1..100."));

    private static ParameterSets FromFile(string path)
    {
        var text = Text(path);
        var header = text.TrimStart().Split('\n', 2)[0];
        if (Lines(text, ",;\t".FirstOrDefault(header.Contains, ','), path) is not [var (_, names), _, ..] lines)
        {
            throw new UsageException($"{path} has no parameter sets. Put the parameters' names on its first line, and a line for each run below.");
        }

        if (names.Any(name => name == "" || name.Contains('=', StringComparison.Ordinal)))
        {
            throw new UsageException($"{path} has a column whose heading is empty or has a '='. Head each column with a parameter's name.");
        }

        var seen = new Dictionary<string, int>();
        foreach (var (number, cells) in lines.Skip(1))
        {
            if (cells.Length != names.Length)
            {
                throw new UsageException(Invariant($"{path}, line {number}, has {cells.Length} values for {names.Length} parameters. Give one for each, in quotes if it has a comma."));
            }

            if (string.Join('\0', cells) is var key && !seen.TryAdd(key, number))
            {
                throw new UsageException(Invariant($"{path}, line {number}, repeats line {seen[key]}. Give each parameter set once."));
            }
        }

        return new(names, [.. lines.Skip(1).Select(line => line.Cells)]);
    }

    private static string Text(string path)
    {
        try
        {
            return File.Exists(path)
                ? File.ReadAllText(path, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true))
                : throw new UsageException($"There is no file '{path}' for --sets. Check its name and folder.");
        }
        catch (DecoderFallbackException)
        {
            throw new UsageException($"{path} is not UTF-8 text. Save it as 'CSV UTF-8'.");
        }
    }

    /// <summary>The lines of CSV text that are not blank.</summary>
    private static List<(int Number, string[] Cells)> Lines(string text, char separator, string origin)
    {
        if (text.Contains('\0', StringComparison.Ordinal))
        {
            throw new UsageException($"{origin} is not UTF-8 text. Save it as 'CSV UTF-8'.");
        }

        if (text.Count('"') % 2 == 1)
        {
            throw new UsageException($"{origin} has a quote that is never closed. Close it, and write a quote inside a quoted value as two.");
        }

        using var reader = Sep.New(separator).Reader(o => o with { HasHeader = false, Unescape = true, Trim = SepTrim.Outer, DisableColCountCheck = true }).FromText(text);
        var lines = new List<(int, string[])>();
        foreach (var row in reader)
        {
            if (!row.Span.IsWhiteSpace())
            {
                lines.Add((row.LineNumberFrom, row[..].ToStringsArray()));
            }
        }

        return lines;
    }

    [GeneratedRegex(@"^(-?[0-9]{1,9})\.\.(-?[0-9]{1,9})$")]
    private static partial Regex Range();
}
