using System.Globalization;
using System.Text.RegularExpressions;
using Deedle;

namespace EpiLib;

/// <summary>Reads one region's cumulative counts from a long or a wide table.</summary>
internal static partial class CaseReader
{
    public static Frame<DateOnly, string> Read(CsvRows rows, FileLayout layout, string region)
    {
        var days = new SortedDictionary<DateOnly, double[]>();
        layout = region.Equals(layout.Total, StringComparison.OrdinalIgnoreCase) ? layout with { Region = null, Part = null } : layout;
        var matching = RowsOf(region, rows, layout);
        if (layout.Date is null)
        {
            ReadWide(matching, rows, layout, days);
        }
        else
        {
            ReadLong(matching, rows.Column(layout.Date), [.. layout.Counts.Values.Select(rows.Column)], days);
        }

        return days.Count > 0
            ? Frames.Of([.. days.Keys], layout.Counts.Keys.Select((name, i) => (name, (IReadOnlyList<double>)[.. days.Values.Select(day => day[i])])))
            : throw new InvalidDataException($"{rows.Name} has a header and no rows. Add a row for each day.");
    }

    public static string[] Regions(CsvRows rows, FileLayout layout)
    {
        var column = rows.Column(layout.Region ?? throw new InvalidOperationException($"{rows.Name} is not divided into regions."));
        var names = new SortedSet<string>(StringComparer.Ordinal);
        while (rows.MoveNext())
        {
            names.Add(rows[column].ToString());
        }

        return [.. names];
    }

    /// <summary>Moves to each of a region's rows in turn, and lists the regions if it has none.</summary>
    private static IEnumerable<CsvRows> RowsOf(string region, CsvRows rows, FileLayout layout)
    {
        var column = layout.Region is null ? -1 : rows.Column(layout.Region);
        var wanted = layout.Aliases?.FirstOrDefault(alias => alias.Key.Equals(region, StringComparison.OrdinalIgnoreCase)).Value ?? region.Trim();
        var others = new SortedSet<string>(StringComparer.Ordinal);
        var found = column < 0;
        while (rows.MoveNext())
        {
            if (column < 0 || rows[column].Equals(wanted, StringComparison.OrdinalIgnoreCase))
            {
                found = true;
                yield return rows;
            }
            else if (!found)
            {
                others.Add(rows[column].ToString());
            }
        }

        if (!found)
        {
            throw new ArgumentException($"{rows.Name} has no region '{region}'. Choose one of: {string.Join(", ", others)}.");
        }
    }

    private static void ReadLong(IEnumerable<CsvRows> matching, int dates, int[] counts, SortedDictionary<DateOnly, double[]> days)
    {
        InvalidDataException? doubt = null;
        var hasFractions = false;
        foreach (var row in matching)
        {
            var date = row.Date(dates);
            if (!days.TryAdd(date, [.. counts.Select(row.Count)]))
            {
                throw row.Error(Invariant($"{date:O} appears twice. Keep one region, and one row for each date."));
            }

            // 1.234 is a thousand and more in Brazil. It is a fraction only if some other count cannot be read that way.
            var first = row[counts[0]];
            if (DotsForThousands().IsMatch(first))
            {
                doubt ??= row.Error($"'{first}' may be a fraction or may have a thousands mark. Remove the marks, or write fractions with more than three decimals.");
            }
            else
            {
                hasFractions |= first.Contains('.');
            }
        }

        if (doubt is not null && !hasFractions)
        {
            throw doubt;
        }
    }

    private static void ReadWide(IEnumerable<CsvRows> matching, CsvRows rows, FileLayout layout, SortedDictionary<DateOnly, double[]> days)
    {
        var part = layout.Part is null ? -1 : rows.Column(layout.Part);
        var dates = rows.Header
            .Select((name, column) => (Column: column, Date: DateOnly.TryParseExact(name, "M/d/yy", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) ? date : default))
            .Where(c => c.Date != default).ToArray();
        var lines = matching.Select(row => (Whole: part < 0 || row[part].IsEmpty, Counts: dates.Select(c => row.Count(c.Column)).ToArray())).ToArray();

        // A region's own row is never added to its parts.
        var chosen = lines.Any(line => line.Whole) ? [.. lines.Where(line => line.Whole)] : lines;
        foreach (var (i, (_, date)) in dates.Index())
        {
            days.Add(date, [chosen.Sum(line => line.Counts[i])]);
        }
    }

    [GeneratedRegex(@"^[1-9]\d{0,2}\.\d{3}$")]
    private static partial Regex DotsForThousands();
}
