namespace EpiLib;

/// <summary>The result of <see cref="Doubling.Identify"/>: one beta a day, and the levels that led to it.</summary>
public sealed class DoublingFit : BetaFit
{
    internal DoublingFit(CaseSeries cases, SirDay model, double[] beta, IEnumerable<DoublingLevel> levels, string[] warnings)
        : base(cases, model, beta, warnings) => Levels = [.. levels];

    /// <summary>The levels, from one block to one block a day.</summary>
    public IReadOnlyList<DoublingLevel> Levels { get; }
}

/// <summary>The best fit found with beta constant over blocks of one length.</summary>
public sealed class DoublingLevel
{
    private readonly CaseSeries _cases;
    private readonly SirDay _model;
    private readonly double[] _blocks;

    internal DoublingLevel(CaseSeries cases, SirDay model, int blockDays, double[] blocks, double rmse, int iterations, bool converged) =>
        (_cases, _model, BlockDays, _blocks, Rmse, Iterations, Converged) = (cases, model, blockDays, blocks, rmse, iterations, converged);

    /// <summary>The length of a block. Blocks start on day 1, and the last may be short.</summary>
    public int BlockDays { get; }

    /// <summary>The number of blocks, each with its own beta.</summary>
    public int Unknowns => _blocks.Length;

    /// <summary>The root mean square error, in cumulative cases.</summary>
    public double Rmse { get; }

    /// <summary>The number of Gauss-Newton steps.</summary>
    public int Iterations { get; }

    /// <summary>Whether the search ended at a minimum, which may be a local one.</summary>
    public bool Converged { get; }

    /// <summary>This level's beta for each day, and the epidemic that it drives.</summary>
    public BetaFit Fit => field ??= new(_cases, _model, Blocks.Spread(_cases, BlockDays, _blocks), Converged ? [] : ["This level did not converge."]);
}
