using System.Runtime.CompilerServices;

namespace EpiKit;

/// <summary>What must be as it was in the source for its claims to be judged.</summary>
public sealed class Premise
{
    private readonly DataKind[] _refused;
    private readonly string[] _changes;

    private Premise(DataKind[] refused, string[] changes) => (_refused, _changes) = (refused, changes);

    /// <summary>Nothing: for claims of pure mathematics.</summary>
    public static Premise None { get; } = new([], []);

    /// <summary>The notebook has read no stand-in and no file of the user's.</summary>
    public static Premise RealData { get; } = new([DataKind.Synthetic, DataKind.User], []);

    /// <summary>The notebook has read no stand-in: for checks that mean something on the user's own data too.</summary>
    public static Premise RealOrOwnData { get; } = new([DataKind.Synthetic], []);

    /// <summary>Also requires a parameter to have the source's value: <c>.And(gamma, 0.1)</c>.</summary>
    public Premise And<T>(T actual, T published, [CallerArgumentExpression(nameof(actual))] string name = "") =>
        EqualityComparer<T>.Default.Equals(actual, published)
            ? this
            : new(_refused, [.. _changes, $"{name} is {Exact(actual)}, where the source has {Exact(published)}"]);

    /// <summary>Gives each claim its verdict: reproduced, not reproduced, or not judged if this premise fails.</summary>
    public IReadOnlyList<Judgement> Judge(params IEnumerable<Claim> claims)
    {
        string[] obstacles = (_refused.Contains(Session.Current.Data) ? Session.Current.Data : DataKind.Real) switch
        {
            DataKind.Synthetic => ["the data are synthetic"],
            DataKind.User => ["the data are your own"],
            _ => _changes,
        };
        return [.. claims.Select(claim =>
            obstacles.Length > 0 ? new Judgement(claim, Verdict.NotJudged, $"Not judged, as {string.Join("; ", obstacles)}.")
            : double.IsNaN(claim.Computed) ? new(claim, Verdict.NotJudged, "Not judged, as there is too little to compute the figure from.")
            : claim.Holds ? new(claim, Verdict.Reproduced, "")
            : new(claim, Verdict.NotReproduced, claim.Reason))];
    }

    private static string Exact(object? value) => Readable.Text(value, value is double ? "#,0.###############" : null);
}
