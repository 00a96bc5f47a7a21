namespace EpiLib;

/// <summary>The cumulative count expected on each day after an origin, and the quantiles of the new counts in any period.</summary>
public sealed class Forecast : DailySeries
{
    private readonly Func<Period, Quantiles>? _quantiles;
    private readonly IEnumerable<string> _notes;

    /// <summary>A forecast from the last day of a history.</summary>
    /// <param name="history">The counts up to the origin.</param>
    /// <param name="totals">The cumulative count on each day, from the day after the origin.</param>
    /// <param name="quantiles">The new counts in a period. Without it, this is a point forecast.</param>
    public Forecast(CaseSeries history, IEnumerable<double> totals, Func<Period, Quantiles>? quantiles = null)
        : this(history, [.. totals], quantiles, [])
    {
    }

    /// <summary>Keeps the array, and lists the notes only when they are asked for.</summary>
    internal Forecast(CaseSeries history, double[] totals, Func<Period, Quantiles>? quantiles, IEnumerable<string> notes)
        : base("forecast", history.End.AddDays(1), totals)
    {
        (Known, _quantiles, _notes) = (history[^1], quantiles, notes);
        if (Array.FindIndex(Values, total => !double.IsFinite(total)) is var bad and >= 0)
        {
            throw new ArgumentException(Invariant(
                $"The forecast made on {Origin:O} is {Values[bad]} for day {bad + 1}. Every total must be a finite number: look for a division by zero or a missing day."));
        }
    }

    /// <summary>The last date whose data the forecast could use.</summary>
    public DateOnly Origin => Start.AddDays(-1);

    /// <summary>The total on the origin.</summary>
    public double Known { get; }

    /// <summary>Whether it states its uncertainty. If not, every quantile is the point forecast.</summary>
    public bool HasIntervals => _quantiles is not null;

    /// <summary>Which recent reports were not taken at face value, and whether the intervals rest on few errors.</summary>
    public IReadOnlyList<string> Notes => [.. _notes.Distinct()];

    internal IEnumerable<string> LazyNotes => _notes;

    /// <summary>The new counts in a period, such as <c>Period.Week(2)</c>.</summary>
    public Quantiles Over(Period period)
    {
        if (period.Last > Count)
        {
            throw new ArgumentException(Invariant($"The forecast looks {Count} days ahead, and the period ends on day {period.Last}. Ask the forecaster for more days."));
        }

        var point = Added(period.First, period.Last);
        return _quantiles?.Invoke(period) ?? Quantiles.Of(_ => point);
    }

    /// <summary>The point forecast of the new counts on these days. A total that falls adds nothing.</summary>
    internal double Added(int first, int last) => Math.Max(0, Values[last - 1] - (first == 1 ? Known : Values[first - 2]));
}
