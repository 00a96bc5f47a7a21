namespace EpiKit;

/// <summary>How a claim fared.</summary>
public enum Verdict
{
    /// <summary>Our figure is within the tolerance.</summary>
    Reproduced,

    /// <summary>Our figure is outside it.</summary>
    NotReproduced,

    /// <summary>The data or the parameters are not the source's.</summary>
    NotJudged,
}

/// <summary>A claim with its verdict.</summary>
public sealed class Judgement
{
    internal Judgement(Claim claim, Verdict verdict, string reason) => (Claim, Verdict, Reason) = (claim, verdict, reason);

    /// <summary>The verdict.</summary>
    public Verdict Verdict { get; }

    internal Claim Claim { get; }

    internal string Reason { get; }

    internal string VerdictText => Verdict switch
    {
        Verdict.Reproduced => "reproduced",
        Verdict.NotReproduced => "not reproduced",
        _ => "not judged",
    };
}
