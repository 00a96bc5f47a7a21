using System.Runtime.CompilerServices;

namespace EpiKit;

/// <summary>What must be as it was in the source for its claims to be judged.</summary>
public sealed class Premise
{
    private readonly bool _needsRealData;
    private readonly string[] _changes;

    private Premise(bool needsRealData, string[] changes) => (_needsRealData, _changes) = (needsRealData, changes);

    /// <summary>Nothing: for claims of pure mathematics.</summary>
    public static Premise None { get; } = new(false, []);

    /// <summary>The notebook has read no stand-in and no file of the user's.</summary>
    public static Premise RealData { get; } = new(true, []);

    /// <summary>Also requires a parameter to have the source's value: <c>.And(gamma, 0.1)</c>.</summary>
    public Premise And<T>(T actual, T published, [CallerArgumentExpression(nameof(actual))] string name = "") =>
        EqualityComparer<T>.Default.Equals(actual, published)
            ? this
            : new(_needsRealData, [.. _changes, $"{name} is {Exact(actual)}, where the source has {Exact(published)}"]);

    /// <summary>Gives each claim its verdict: reproduced, not reproduced, or not judged if this premise fails.</summary>
    public IReadOnlyList<Judgement> Judge(params IEnumerable<Claim> claims)
    {
        string[] obstacles = (_needsRealData ? Session.Current.Data : DataKind.Real) switch
        {
            DataKind.Synthetic => ["the data are synthetic"],
            DataKind.User => ["the data are your own"],
            _ => _changes,
        };
        return [.. claims.Select(claim =>
            obstacles.Length > 0 ? new Judgement(claim, Verdict.NotJudged, $"Not judged, as {string.Join("; ", obstacles)}.")
            : double.IsNaN(claim.Computed) ? new(claim, Verdict.NotJudged, "Not judged, as the figure could not be computed.")
            : claim.Holds ? new(claim, Verdict.Reproduced, "")
            : new(claim, Verdict.NotReproduced, claim.Reason))];
    }

    private static string Exact(object? value) => Readable.Text(value, value is double ? "#,0.###############" : null);
}
