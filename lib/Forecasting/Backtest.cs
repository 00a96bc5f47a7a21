namespace EpiLib;

/// <summary>Forecasts made from every day of a series in turn, each set beside what then happened.</summary>
public sealed class Backtest
{
    private readonly Dictionary<int, List<Outcome>> _outcomes;

    private Backtest(string name, Dictionary<int, List<Outcome>> outcomes, string[] notes) => (Name, _outcomes, Notes) = (name, outcomes, [.. notes]);

    /// <summary>The forecaster's name.</summary>
    public string Name { get; }

    /// <summary>How many days ahead the forecasts look, in rising order.</summary>
    public IReadOnlyList<int> Horizons => [.. _outcomes.Keys.Order()];

    /// <summary>What could not be scored, and why.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>
    /// Runs a forecaster from each origin. It is handed a copy of the series that ends on the origin, and nothing else.
    /// For a horizon T, the origins are days <paramref name="firstOrigin"/> to n - T, both included.
    /// </summary>
    public static Backtest Run(IForecaster forecaster, CaseSeries cases, IEnumerable<int> horizons, int firstOrigin)
    {
        int[] ahead = [.. horizons.Distinct().Order()];
        if (ahead is [] or [< 1, ..] || firstOrigin < 0)
        {
            throw new ArgumentException("Give at least one horizon, each of 1 day or more, and a first origin of 0 or more.");
        }

        if (firstOrigin > cases.Days - ahead[^1])
        {
            throw new ArgumentException(Invariant(
                $"The series ends on day {cases.Days}, so no forecast from day {firstOrigin} on can be checked {ahead[^1]} days ahead. Use an earlier first origin or shorter horizons."));
        }

        var outcomes = ahead.ToDictionary(days => days, _ => new List<Outcome>(cases.Days));
        for (var origin = firstOrigin; origin <= cases.Days - ahead[0]; origin++)
        {
            if (double.IsNaN(cases[origin]))
            {
                continue;
            }

            // Always the longest horizon, so that the forecaster cannot tell how soon the series ends.
            var date = cases.Start.AddDays(origin);
            var forecast = forecaster.Forecast(cases.Until(date), ahead[^1]);
            if (forecast.Origin != date || forecast.Count != ahead[^1])
            {
                throw new InvalidOperationException(Invariant(
                    $"'{forecaster.Name}' was asked for {ahead[^1]} days after {date:O}, and gave {forecast.Count} after {forecast.Origin:O}. Return one total for each day asked for."));
            }

            foreach (var days in ahead)
            {
                if (origin + days <= cases.Days && !double.IsNaN(cases[origin + days]))
                {
                    outcomes[days].Add(new(date, cases[origin], forecast[days - 1], cases[origin + days]));
                }
            }
        }

        var unscored = ahead.Sum(days => cases.Days - days - firstOrigin + 1 - outcomes[days].Count);
        return new(forecaster.Name, outcomes, unscored == 0 ? [] : [Invariant($"{unscored} forecasts are not scored, because the total is missing on their origin or their target day.")]);
    }

    /// <summary>Every forecast at one horizon, in order of origin.</summary>
    public IReadOnlyList<Outcome> Outcomes(int horizon) => _outcomes.TryGetValue(horizon, out var outcomes)
        ? outcomes.AsReadOnly()
        : throw new ArgumentException(Invariant($"The backtest has no horizon of {horizon} days. Choose one of: {string.Join(", ", Horizons)}."));

    /// <summary>The errors on the cumulative total: the paper's measure.</summary>
    public PercentErrors TotalErrors(int horizon) => new(Outcomes(horizon).Select(outcome => outcome.TotalError));

    /// <summary>The errors on the cases added between origin and target: the part that was really forecast.</summary>
    public PercentErrors NewCaseErrors(int horizon) => new(Outcomes(horizon).Select(outcome => outcome.NewCaseError));
}

/// <summary>One forecast of a cumulative total, and what happened.</summary>
/// <param name="Origin">The date on which it was made.</param>
/// <param name="Known">The total on that date.</param>
/// <param name="Predicted">The total forecast for the target date.</param>
/// <param name="Observed">The total reported for the target date.</param>
public readonly record struct Outcome(DateOnly Origin, double Known, double Predicted, double Observed)
{
    /// <summary>(observed - predicted) / observed, in percent: negative when the forecast is too high. NaN if the total is 0.</summary>
    public double TotalError => PercentOf(Observed);

    /// <summary>The same miss as a percentage of the cases added since the origin. NaN if none were.</summary>
    public double NewCaseError => PercentOf(Observed - Known);

    private double PercentOf(double count) => count > 0 ? 100 * (Observed - Predicted) / count : double.NaN;
}
