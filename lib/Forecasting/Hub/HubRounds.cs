using System.Globalization;

namespace EpiLib;

/// <summary>Forecasts a hub's rounds, each from the data as they stood on its Monday.</summary>
public static class HubRounds
{
    /// <summary>The target of weekly cases.</summary>
    public const string Cases = "inc case";

    /// <summary>The target of weekly deaths.</summary>
    public const string Deaths = "inc death";

    /// <summary>The weeks ahead that are forecast.</summary>
    public const int Weeks = 4;

    /// <summary>Forecasts Sunday-to-Saturday totals for every location and round. Horizon 1 ends on the Saturday after the Monday.</summary>
    /// <param name="folder">Holds <c>populations.csv</c> and <c>as-of/MONDAY.csv</c>. Nothing else in it is read.</param>
    /// <param name="forecaster">It is handed all the locations of a round at once.</param>
    /// <param name="targets"><see cref="Cases"/>, <see cref="Deaths"/>, or by default both.</param>
    public static ModelOutput Forecast(string folder, IForecaster forecaster, params string[] targets)
    {
        var (rounds, people) = (Path.Combine(folder, "as-of"), Path.Combine(folder, "populations.csv"));
        if (!File.Exists(people) || !Directory.Exists(rounds) || Directory.GetFiles(rounds, "*.csv") is not [_, ..] files)
        {
            throw new ArgumentException($"{folder} is not a hub folder. It needs populations.csv, and a folder as-of with a CSV file for each Monday.");
        }

        if (targets.Except([Cases, Deaths]).FirstOrDefault() is { } unknown)
        {
            throw new ArgumentException($"There is no target '{unknown}'. Choose '{Cases}' or '{Deaths}'.");
        }

        var populations = HubTable.Read(people, ["location", "population"], cells => (Location: cells[0], People: HubTable.Number(cells[1]))).ToLookup(row => row.Location, row => row.People);
        return new(files.Order(StringComparer.Ordinal).SelectMany(file => Round(file, populations, forecaster, targets is [] ? [Cases, Deaths] : targets)));
    }

    private static IEnumerable<(HubTask, Quantiles)> Round(string file, ILookup<string, double> populations, IForecaster forecaster, string[] targets)
    {
        var monday = Monday(file);
        var rows = HubTable.Read(file, ["location", "date", "cases", "deaths"], cells => new Row(cells[0], HubTable.Date(cells[1]), HubTable.Count(cells[2]), HubTable.Count(cells[3])));
        if (rows.Count == 0 || rows.Max(row => row.Date) > monday)
        {
            throw new InvalidDataException(Invariant($"{file} is empty, or has days after {monday:O}. Give the counts that were known on that Monday."));
        }

        var places = rows.GroupBy(row => row.Location).OrderBy(place => place.Key, StringComparer.Ordinal).Select(place => (
            Name: place.Key,
            Cases: Accumulate(file, place, row => row.Cases),
            Deaths: Accumulate(file, place, row => row.Deaths),
            People: populations[place.Key].ToArray() is [var people] ? people : throw new InvalidDataException($"{file} has counts for {place.Key}. Give it one row in populations.csv."))).ToArray();
        foreach (var target in targets)
        {
            var regions = Array.ConvertAll(places, p => target == Cases ? History.Of(p.Name, p.Cases, p.People) : History.OfDeaths(p.Name, p.Deaths, p.Cases, p.People));
            var days = End(monday, Weeks).DayNumber - regions.Min(region => region.Counts.End.DayNumber);
            var forecasts = forecaster.Ask(regions, days);
            foreach (var horizon in Enumerable.Range(1, Weeks))
            {
                foreach (var (region, forecast) in regions.Zip(forecasts))
                {
                    yield return (new(monday, target, horizon, region.Region, End(monday, horizon)), Week(region.Counts, forecast, End(monday, horizon)));
                }
            }
        }
    }

    private static DateOnly Monday(string file) =>
        DateOnly.TryParseExact(Path.GetFileNameWithoutExtension(file), "O", CultureInfo.InvariantCulture, default, out var date) && date.DayOfWeek == DayOfWeek.Monday
            ? date
            : throw new InvalidDataException($"{file} is not named after a Monday. Name it like 2021-03-08.csv, or move it away.");

    private static DateOnly End(DateOnly monday, int horizon) => monday.AddDays(7 * horizon - 2);

    /// <summary>A week's total: what is already reported of it, and the forecast of the rest.</summary>
    private static Quantiles Week(CaseSeries counts, Forecast forecast, DateOnly end)
    {
        var last = end.DayNumber - counts.End.DayNumber;
        var reported = last < 7 ? counts[^1] - counts.Bridged(Math.Max(0, counts.Days + last - 7)) : 0;
        return forecast.Over(new(Math.Max(1, last - 6), last)).Map(count => Math.Round(Math.Max(0, reported + count)));
    }

    /// <summary>Totals from daily counts. A day without a count is unknown, and its cases are taken to come with the next.</summary>
    private static CaseSeries Accumulate(string file, IGrouping<string, Row> rows, Func<Row, double> count)
    {
        if (rows.CountBy(row => row.Date).FirstOrDefault(seen => seen.Value > 1) is { Value: > 1 } twice)
        {
            throw new InvalidDataException(Invariant($"{file} has {twice.Value} rows for {rows.Key} on {twice.Key:O}. Keep one."));
        }

        var start = rows.Min(row => row.Date).AddDays(-1);
        var (totals, total, lowest) = (Enumerable.Repeat(double.NaN, rows.Max(row => row.Date).DayNumber - start.DayNumber + 1).ToArray(), 0.0, 0.0);
        totals[0] = 0;
        foreach (var row in rows.Where(row => !double.IsNaN(count(row))).OrderBy(row => row.Date))
        {
            totals[row.Date.DayNumber - start.DayNumber] = total += count(row);
            lowest = Math.Min(lowest, total);
        }

        // A correction may take back cases from before the file's first day, so at least that many had been counted.
        return CaseSeries.Of(start, totals.Select(value => value - lowest));
    }

    private sealed record Row(string Location, DateOnly Date, double Cases, double Deaths);
}
