namespace EpiLib;

/// <summary>How a Gauss-Newton step is taken.</summary>
public enum Stepping
{
    /// <summary>The textbook step, halved until the error falls.</summary>
    Plain,

    /// <summary>With Levenberg-Marquardt damping.</summary>
    Damped,

    /// <summary>Damped, and with each day's beta corrected for where the earlier days really took the epidemic. Doubling uses this.</summary>
    Feedback,
}

/// <summary>The result of <see cref="Doubling.ColdStart"/>.</summary>
public sealed class ColdStartFit : BetaFit
{
    internal ColdStartFit(CaseSeries cases, SirDay model, double[] beta, IEnumerable<double> history, bool converged, string[] warnings)
        : base(cases, model, beta, warnings) => (History, Converged) = ([.. history], converged);

    /// <summary>The RMSE at the start and after each step.</summary>
    public IReadOnlyList<double> History { get; }

    /// <summary>Whether the search ended at a minimum.</summary>
    public bool Converged { get; }
}
