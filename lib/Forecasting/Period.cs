namespace EpiLib;

/// <summary>A run of days after an origin, both ends included. Day 1 is the day after the origin.</summary>
public sealed record Period
{
    /// <summary>Days <paramref name="first"/> to <paramref name="last"/>.</summary>
    public Period(int first, int last) => (First, Last) = first >= 1 && last >= first
        ? (first, last)
        : throw new ArgumentException(Invariant($"Days {first} to {last} are not a period ahead. Start on day 1 or later (week 1 is days 1 to 7), and end no sooner."));

    /// <summary>The first day.</summary>
    public int First { get; }

    /// <summary>The last day.</summary>
    public int Last { get; }

    /// <summary>How many days it has.</summary>
    public int Days => Last - First + 1;

    /// <summary>The weeks from the middle of the last known week to its own middle: 2 for week 2.</summary>
    internal double WeeksAhead => (First + Last + 6) / 14.0;

    /// <summary>One day.</summary>
    public static Period Day(int day) => new(day, day);

    /// <summary>Seven days: week 1 is days 1 to 7.</summary>
    public static Period Week(int week) => new(7 * week - 6, 7 * week);

    /// <summary>Every day from the origin to this one.</summary>
    public static Period Through(int day) => new(1, day);
}
