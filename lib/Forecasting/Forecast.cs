namespace EpiLib;

/// <summary>The cumulative cases expected on each day after an origin.</summary>
public sealed class Forecast : DailySeries
{
    /// <summary>A forecast made on <paramref name="origin"/>, whose first total is for the day after.</summary>
    public Forecast(DateOnly origin, IEnumerable<double> totals)
        : base("forecast", origin.AddDays(1), [.. totals])
    {
        if (Array.FindIndex(Values, total => !double.IsFinite(total)) is var bad and >= 0)
        {
            throw new ArgumentException(Invariant(
                $"The forecast made on {origin:O} is {Values[bad]} for day {bad + 1}. Every total must be a finite number: look for a division by zero or a missing day."));
        }
    }

    /// <summary>The last date whose data the forecast could use.</summary>
    public DateOnly Origin => Start.AddDays(-1);
}
