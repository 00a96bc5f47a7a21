namespace EpiLib;

/// <summary>Forecasts made from the days of a series in turn, each set beside what then happened.</summary>
public sealed class Backtest
{
    private readonly List<(History Region, Forecast Forecast)> _made;
    private readonly Dictionary<int, List<Outcome>> _outcomes;

    private Backtest(string name, List<(History, Forecast)> made, Dictionary<int, List<Outcome>> outcomes, string[] notes) =>
        (Name, _made, _outcomes, Notes) = (name, made, outcomes, [.. notes]);

    /// <summary>The forecaster's name.</summary>
    public string Name { get; }

    /// <summary>How many days ahead the forecasts look, in rising order.</summary>
    public IReadOnlyList<int> Horizons => [.. _outcomes.Keys.Order()];

    /// <summary>Whether the forecasts state their uncertainty.</summary>
    public bool HasIntervals => _made.All(made => made.Forecast.HasIntervals);

    /// <summary>What could not be scored, and why.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>
    /// Runs a forecaster from each origin. It is handed a copy of the series that ends on the origin, and nothing else.
    /// For a horizon T, the origins are days <paramref name="firstOrigin"/> to n - T, both included, <paramref name="every"/> days apart.
    /// </summary>
    public static Backtest Run(IForecaster forecaster, CaseSeries cases, IEnumerable<int> horizons, int firstOrigin, int every = 1) =>
        Run(forecaster, [History.Of("", cases)], horizons, firstOrigin, every);

    /// <summary>
    /// Runs a forecaster on several regions, date by date. It is handed, cut at the origin, each region that has reached its
    /// own day <paramref name="firstOrigin"/> and has a known total on that date.
    /// </summary>
    public static Backtest Run(IForecaster forecaster, IEnumerable<History> regions, IEnumerable<int> horizons, int firstOrigin, int every = 1)
    {
        (History[] all, int[] ahead) = ([.. regions], [.. horizons.Distinct().Order()]);
        Check(all, ahead, firstOrigin, every);

        var (made, outcomes, unscored) = (new List<(History, Forecast)>(), ahead.ToDictionary(days => days, _ => new List<Outcome>()), 0);
        var last = all.Max(region => region.Counts.End.DayNumber) - ahead[0];
        for (long number = all.Min(region => region.Counts.Start.DayNumber) + firstOrigin; number <= last; number += every)
        {
            // Always the longest horizon, and every region that has come this far, so that the forecaster cannot tell how soon a series ends.
            var date = DateOnly.FromDayNumber((int)number);
            var begun = Array.FindAll(all, region => Day(region, date) >= firstOrigin && date <= region.Counts.End);
            var known = Array.FindAll(begun, region => !double.IsNaN(region.Counts[date]));
            made.AddRange(known.Zip(known.Length == 0 ? [] : forecaster.Ask(Array.ConvertAll(known, region => region.Until(date)), ahead[^1])));
            unscored += begun.Sum(region => ahead.Count(days => Day(region, date) + days <= region.Counts.Days));
        }

        foreach (var (region, forecast) in made)
        {
            var origin = Day(region, forecast.Origin);
            foreach (var days in ahead)
            {
                if (origin + days <= region.Counts.Days && !double.IsNaN(region.Counts[origin + days]))
                {
                    outcomes[days].Add(new(forecast.Origin, forecast.Known, forecast[days - 1], region.Counts[origin + days]));
                    unscored--;
                }
            }
        }

        return new(forecaster.Name, made, outcomes, unscored == 0 ? [] : [Invariant($"{unscored} forecasts are not scored, because the total is missing on their origin or their target day.")]);
    }

    /// <summary>The forecasts of one region, in order of origin. A backtest of one series needs no name.</summary>
    public IReadOnlyList<Forecast> Forecasts(string? region = null)
    {
        string[] names = [.. _made.Select(made => made.Region.Region).Distinct()];
        return (region is null ? names.Length <= 1 : names.Contains(region))
            ? [.. _made.Where(made => region is null || made.Region.Region == region).Select(made => made.Forecast)]
            : throw new ArgumentException($"The backtest has no forecasts for '{region}'. Name one of: {string.Join(", ", names)}.");
    }

    /// <summary>Scores the new counts in a period after each origin, such as <c>Period.Week(2)</c>.</summary>
    public Scores Scores(Period period)
    {
        if (period.Last > Horizons[^1])
        {
            throw new ArgumentException(Invariant($"The backtest looks {Horizons[^1]} days ahead, and the period ends on day {period.Last}. Run it with a longer horizon."));
        }

        var due = (from made in _made
                   let origin = Day(made.Region, made.Forecast.Origin)
                   let counts = made.Region.Counts
                   where origin + period.Last <= counts.Days
                   select (made.Region.Region, made.Forecast, Observed: counts[origin + period.Last] - counts[origin + period.First - 1])).ToArray();
        Score[] scores = [.. due.Where(one => one.Observed >= 0).Select(one => new Score(one.Region, one.Forecast.Origin, one.Forecast.Over(period), one.Observed))];
        return new(scores, due.Length - scores.Length);
    }

    /// <summary>Every point forecast at one horizon, in order of origin and then of region.</summary>
    public IReadOnlyList<Outcome> Outcomes(int horizon) => _outcomes.TryGetValue(horizon, out var outcomes)
        ? outcomes.AsReadOnly()
        : throw new ArgumentException(Invariant($"The backtest has no horizon of {horizon} days. Choose one of: {string.Join(", ", Horizons)}."));

    /// <summary>The errors on the cumulative total: the paper's measure.</summary>
    public PercentErrors TotalErrors(int horizon) => new(Outcomes(horizon).Select(outcome => outcome.TotalError));

    /// <summary>The errors on the cases added between origin and target: the part that was really forecast.</summary>
    public PercentErrors NewCaseErrors(int horizon) => new(Outcomes(horizon).Select(outcome => outcome.NewCaseError));

    private static int Day(History region, DateOnly date) => date.DayNumber - region.Counts.Start.DayNumber;

    private static void Check(History[] regions, int[] ahead, int firstOrigin, int every)
    {
        if (ahead is [] or [< 1, ..] || firstOrigin < 0 || every < 1)
        {
            throw new ArgumentException("Give at least one horizon, each of 1 day or more, a first origin of 0 or more, and origins 1 day or more apart.");
        }

        if (regions.Length == 0 || regions.DistinctBy(region => region.Region).Count() < regions.Length)
        {
            throw new ArgumentException("Give one region or more, each with a name of its own.");
        }

        if (Array.Find(regions, region => firstOrigin > region.Counts.Days - ahead[^1]) is { } brief)
        {
            throw new ArgumentException(Invariant(
                $"The series{(brief.Region == "" ? "" : " of " + brief.Region)} ends on day {brief.Counts.Days}, so no forecast from day {firstOrigin} on can be checked {ahead[^1]} days ahead. Use an earlier first origin or shorter horizons."));
        }
    }
}
