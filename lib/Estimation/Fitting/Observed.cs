namespace EpiLib;

/// <summary>
/// A series of data, what it measures in a model, and its noise: least squares unless <see cref="With"/> says otherwise.
/// NaN marks a gap.
/// </summary>
public sealed class Observed
{
    private Observed(string name, Expr formula, Compartment? into, int period, int firstDay, double[] values, Noise noise)
    {
        if (firstDay < period || !values.Any(double.IsFinite) || values.Any(double.IsInfinity))
        {
            throw new ArgumentException($"'{name}' has no value, an infinite one, or one from before day 0. Give finite values from day 0 on, with NaN for a gap.");
        }

        if (noise.IsCounts && Array.FindIndex(values, value => value < 0 || (!double.IsNaN(value) && !double.IsInteger(value))) is var bad and >= 0)
        {
            throw new ArgumentException(Invariant(
                $"'{name}' is {values[bad]} on day {firstDay + bad * Math.Max(1, period)}, and Poisson or negative binomial noise needs whole counts, 0 or more. Mark that value as a gap (NaN), sum over longer periods, or use least squares."));
        }

        (Name, Formula, Into, Period, FirstDay, Data, Noise) = (name, formula, into, period, firstDay, values, noise);
    }

    /// <summary>What to call it in figures and messages.</summary>
    public string Name { get; }

    /// <summary>The data.</summary>
    public IReadOnlyList<double> Values => Data.AsReadOnly();

    /// <summary>The day of each value; for new counts, the last day of its period.</summary>
    public IReadOnlyList<int> Days => DaysUntil(LastDay);

    /// <summary>The quantity itself; or, with <see cref="Into"/>, the share of entries that is counted.</summary>
    internal Expr Formula { get; }

    internal Compartment? Into { get; }

    /// <summary>For new counts, the days that a value spans; else 0.</summary>
    internal int Period { get; }

    internal int FirstDay { get; }

    internal int Spacing => Math.Max(1, Period);

    internal int LastDay => FirstDay + (Data.Length - 1) * Spacing;

    internal double[] Data { get; }

    internal Noise Noise { get; }

    /// <summary>A formula of the compartments, such as <c>I</c> or <c>I + R</c>, on each day from <paramref name="firstDay"/>.</summary>
    public static Observed Level(string name, Expr formula, IEnumerable<double> values, int firstDay = 0) => new(name, formula, null, 0, firstDay, [.. values], Noise.LeastSquares);

    /// <summary>Everyone who has been in a compartment, on each day from day 0, as in a <see cref="CaseSeries"/>.</summary>
    /// <param name="name">What to call it.</param>
    /// <param name="into">The compartment. Those in it on day 0 count too.</param>
    /// <param name="totals">The cumulative counts.</param>
    /// <param name="share">The share that is reported: a number or an unknown parameter. It may also change the unit. Default: 1.</param>
    public static Observed Cumulative(string name, Compartment into, IEnumerable<double> totals, Expr? share = null) => totals is NewCases
        ? throw new ArgumentException($"'{name}' holds new cases, not totals. Use Observed.New.")
        : new(name, share ?? 1, into, 0, 0, [.. totals], Noise.LeastSquares);

    /// <summary>Those who enter a compartment in each period. The first starts on day 0, as with <see cref="CaseSeries.New"/>.</summary>
    /// <param name="name">What to call it.</param>
    /// <param name="into">The compartment.</param>
    /// <param name="counts">One count for each period.</param>
    /// <param name="period">The days in a period: 7 for weekly counts.</param>
    /// <param name="share">The share that is reported: a number or an unknown parameter. It may also change the unit. Default: 1.</param>
    public static Observed New(string name, Compartment into, IEnumerable<double> counts, int period = 1, Expr? share = null) => counts is CaseSeries || period < 1
        ? throw new ArgumentException($"'{name}' needs new counts, not totals, in periods of 1 day or more. Call New() on a CaseSeries, or use Observed.Cumulative.")
        : new(name, share ?? 1, into, period, period, [.. counts], Noise.LeastSquares);

    /// <summary>The same series with another noise.</summary>
    public Observed With(Noise noise) => new(Name, Formula, Into, Period, FirstDay, Data, noise);

    /// <summary>The days of its values, continued up to a later day: those of a prediction.</summary>
    public IReadOnlyList<int> DaysUntil(int day) => [.. Enumerable.Range(0, day < FirstDay ? 0 : (day - FirstDay) / Spacing + 1).Select(i => FirstDay + i * Spacing)];
}
