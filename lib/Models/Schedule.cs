namespace EpiLib;

/// <summary>
/// A parameter's value over time, in days from day 0. A number converts to a constant schedule. At a jump the new value
/// already applies, and every solver stops there rather than step across.
/// </summary>
public sealed class Schedule
{
    private readonly Func<double, double> _value;

    private Schedule(Func<double, double> value, double[] jumps, bool changesBetweenJumps, double lastDay = double.PositiveInfinity)
    {
        if (jumps.Length > 0 && (!jumps.All(double.IsFinite) || jumps.Zip(jumps.Skip(1)).Any(pair => pair.First >= pair.Second)))
        {
            throw new ArgumentException("The days on which a schedule jumps must be finite and rising. Sort them, and give each once.");
        }

        (_value, Jumps, ChangesBetweenJumps, LastDay) = (value, jumps, changesBetweenJumps, lastDay);
    }

    internal double[] Jumps { get; }

    internal bool ChangesBetweenJumps { get; }

    internal double LastDay { get; }

    internal bool IsConstant => Jumps.Length == 0 && !ChangesBetweenJumps;

    /// <summary>A value that never changes.</summary>
    public static implicit operator Schedule(double value) => new(_ => value, [], changesBetweenJumps: false);

    /// <summary>A value that changes on given days: <c>Schedule.Steps(0.3, (20, 0.1), (50, 0.25))</c>.</summary>
    public static Schedule Steps(double first, params (double Day, double Value)[] changes) =>
        Piecewise([first, .. changes.Select(c => c.Value)], [.. changes.Select(c => c.Day)], double.PositiveInfinity);

    /// <summary>One value a day: the first acts from day 0 to day 1, and so on. A run cannot outlast the values.</summary>
    public static Schedule Daily(IEnumerable<double> values)
    {
        double[] levels = [.. values];
        return levels.Length > 0
            ? Piecewise(levels, [.. Enumerable.Range(1, levels.Length - 1).Select(day => (double)day)], levels.Length)
            : throw new ArgumentException("A daily schedule needs at least one value.");
    }

    /// <summary>Any function of the day. List the days on which it, or its slope, jumps.</summary>
    public static Schedule Of(Func<double, double> value, params double[] jumps) => new(value, [.. jumps], changesBetweenJumps: true);

    /// <summary>The value at a time.</summary>
    public double At(double day) => _value(day);

    /// <summary>This schedule times a factor, plus a shift, from one day up to another.</summary>
    internal Schedule Changed(double factor, double shift, double from, double until) => new(
        day => day >= from && day < until ? factor * _value(day) + shift : _value(day),
        [.. Jumps.Append(from).Append(until).Where(double.IsFinite).Distinct().Order()],
        ChangesBetweenJumps,
        LastDay);

    private static Schedule Piecewise(double[] levels, double[] jumps, double lastDay) =>
        new(day => levels[Array.BinarySearch(jumps, day) is var i && i >= 0 ? i + 1 : ~i], jumps, changesBetweenJumps: false, lastDay);
}
