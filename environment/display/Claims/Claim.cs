namespace EpiKit;

/// <summary>Something a source asserts, with the figure that tests it. A <see cref="Premise"/> judges it.</summary>
public sealed class Claim
{
    private Claim(string statement, double? printed, double computed, string tolerance, bool holds, string reason = "") =>
        (Statement, Printed, Computed, Tolerance, Holds, Reason) = (statement, printed, computed, tolerance, holds, reason);

    internal string Statement { get; }

    internal double? Printed { get; }

    internal double Computed { get; }

    internal string Tolerance { get; }

    internal bool Holds { get; }

    internal string Reason { get; }

    /// <summary>A printed figure, reproduced if ours is within a share of it (0.1 for 10%; 0 for exactly).</summary>
    public static Claim Near(string statement, double printed, double computed, double within) => new(
        statement, printed, computed, within == 0 ? "exact" : $"within {Readable.Text(100 * within)}%", Math.Abs(computed - printed) <= within * Math.Abs(printed));

    /// <summary>A printed figure, reproduced if ours is within a distance of it, such as half its last digit.</summary>
    public static Claim Around(string statement, double printed, double computed, double plusOrMinus) =>
        new(statement, printed, computed, $"± {Readable.Text(plusOrMinus)}", Math.Abs(computed - printed) <= plusOrMinus);

    /// <summary>A statement in words, reproduced if the figure that tests it is no more than a limit.</summary>
    public static Claim AtMost(string statement, double computed, double limit) => new(statement, null, computed, $"≤ {Readable.Text(limit)}", computed <= limit);

    /// <summary>A statement in words, reproduced if the figure that tests it is no less than a limit.</summary>
    public static Claim AtLeast(string statement, double computed, double limit) => new(statement, null, computed, $"≥ {Readable.Text(limit)}", computed >= limit);

    /// <summary>Adds the reason for a difference. It is shown only if the claim is judged and not reproduced.</summary>
    public Claim Because(string reason) => new(Statement, Printed, Computed, Tolerance, Holds, reason);
}
