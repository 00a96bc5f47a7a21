namespace EpiLib;

/// <summary>A scenario, the data that it should match, and what in it is unknown. Fit it, or sample it with <see cref="Mcmc"/>.</summary>
public sealed class FitProblem
{
    // Each search starts from one of the best of this many times as many random points.
    private const int Scouts = 24;

    private readonly Solver _solver;

    private FitProblem(Scenario scenario, Observed[] series, Unknown[] unknowns, Solver solver)
    {
        (Scenario, Series, Unknowns, _solver) = (scenario, series, unknowns, solver);
        Symbols = [.. unknowns.Select(unknown => unknown.Symbol)];
        Check();
        Likelihood = new(scenario, series, unknowns, solver);
    }

    internal Scenario Scenario { get; }

    internal Observed[] Series { get; }

    internal Unknown[] Unknowns { get; }

    internal Symbol[] Symbols { get; }

    internal Likelihood Likelihood { get; }

    /// <summary>The number of values fitted, with the variance of least squares.</summary>
    internal int Freedom => Unknowns.Length + (Series.Any(s => s.Noise.IsLeastSquares) ? 1 : 0);

    /// <summary>States a problem, and checks that it makes sense.</summary>
    /// <param name="scenario">Sets all that is known. A value that it gives to an unknown is tried as a starting point.</param>
    /// <param name="data">One or more series.</param>
    /// <param name="unknowns">What to estimate: parameters of the model, of a series or of its noise, and compartments' starts.</param>
    /// <param name="solver">Default: <see cref="Solver.Adaptive"/>.</param>
    public static FitProblem Of(Scenario scenario, IEnumerable<Observed> data, IEnumerable<Unknown> unknowns, Solver? solver = null) =>
        new(scenario, [.. data], [.. unknowns], solver ?? Solver.Adaptive());

    /// <summary>Maximises the likelihood, from several starting points spread over the bounds. Priors play no part.</summary>
    /// <exception cref="ArithmeticException">The likelihood is not finite anywhere that was tried.</exception>
    public ModelFit Fit(int starts = 8, int seed = 1) => new(this, Search(Likelihood.Expand, starts, seed));

    /// <summary>Where searches from the most promising of many points end, the best first.</summary>
    internal Summit[] Search(Func<double[], Local?> expand, int starts, int seed)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(starts);
        var scouts = Work.Each(Scouts * starts, i =>
        {
            var random = Work.Stream(seed, -1 - i);
            double[] places = [.. Unknowns.Select(_ => random.NextDouble())];
            return (Places: places, Value: Likelihood.At(places));
        });
        double[] guess = [.. Unknowns.Select(u => Guess(u) is { } value && u.Place(value) is >= 0 and <= 1 and var place ? place : 0.5)];
        double[][] points = [guess, .. scouts.OrderByDescending(scout => scout.Value).Take(starts - 1).Select(scout => scout.Places)];
        Summit[] summits = [.. Work.Each(starts, i => Climber.Climb(expand, points[i])).OfType<Summit>().OrderByDescending(summit => summit.Local.Value)];
        return summits.Length > 0 ? summits : throw new ArithmeticException(
            $"The likelihood is not finite at any starting point. At {Describe(guess)}: {Likelihood.Obstacle(guess)}");
    }

    internal int IndexOf(Symbol symbol) => Array.IndexOf(Symbols, symbol) is var index and >= 0
        ? index
        : throw new ArgumentException($"{symbol.Name} was not estimated. The unknowns are: {string.Join(", ", Symbols.Select(s => s.Name))}.");

    /// <summary>The likelihood that predicts a series, and its index there. It need not be one that was fitted.</summary>
    internal (Likelihood Likelihood, int Index) For(Observed series) =>
        Array.IndexOf(Series, series) is var index and >= 0 ? (Likelihood, index)
        : Unvalued([series]) is { } problem ? throw new ArgumentException(problem)
        : (new(Scenario, [series], Unknowns, _solver), 0);

    internal string Describe(double[] places) => string.Join(", ", Unknowns.Select((u, i) => Invariant($"{u.Symbol.Name} = {u.Value(places[i]):G4}")));

    private double? Guess(Unknown unknown) => unknown.Symbol is Compartment c
        ? (Scenario.Start[Scenario.Model.IndexOf(c)] as Constant)?.Value
        : Scenario.Model.Parameters.Contains(unknown.Symbol) ? Scenario.Set[Scenario.Model.IndexOf((Parameter)unknown.Symbol)]?.At(0) : null;

    private static IEnumerable<Symbol> Mentioned(Observed series) => Algebra.Symbols(series.Formula).Concat(series.Into is null ? [] : [series.Into]);

    private string? Unvalued(Observed[] series) => series.SelectMany(Mentioned).Except([.. Scenario.Model.Compartments, .. Scenario.Model.Parameters])
        .Concat(series.Select(s => s.Noise.Spread).OfType<Symbol>()).Except(Symbols.OfType<Parameter>()).FirstOrDefault() is { } loose
        ? $"The data use {loose.Name}, which has no value. Make it an unknown, or use a number or one of the model's symbols."
        : null;

    private void Check()
    {
        var model = Scenario.Model;
        var spreads = Series.Select(s => s.Noise.Spread).OfType<Symbol>().ToArray();
        Symbol[] known = [.. model.Compartments, .. model.Parameters];
        var points = Series.Sum(s => s.Data.Count(double.IsFinite));
        var problem =
            Series.Length == 0 || Unknowns.Length == 0 ? "A fit needs at least one series and one unknown."
            : Symbols.CountBy(symbol => symbol).FirstOrDefault(count => count.Value > 1).Key is { } twice ? $"{twice.Name} is among the unknowns twice. Keep one."
            : Symbols.Except(known.Concat(Series.SelectMany(Mentioned).OfType<Parameter>()).Concat(spreads)).FirstOrDefault() is { } idle
                ? $"The unknown {idle.Name} is in neither the model nor the data. The model has: {string.Join(", ", known.Select(s => s.Name))}."
            : Unvalued(Series) is { } unvalued ? unvalued
            : Unknowns.FirstOrDefault(u => spreads.Contains(u.Symbol) && u.Low < 0) is { } negative ? $"{negative.Symbol.Name} is a spread, so its lower bound must be 0 or more."
            : Symbols.OfType<Parameter>().Intersect(model.Parameters).FirstOrDefault(p => Scenario.Set[model.IndexOf(p)] is { IsConstant: false }) is { } varying
                ? $"{varying.Name} follows a schedule, and a fit gives it one value. Describe its changes with interventions, or as a formula of other parameters."
            : Freedom > points ? Invariant($"There are {Freedom} values to estimate{(Freedom > Unknowns.Length ? ", with the variance," : "")} and only {points} data. Fix some unknowns, or give more data.")
            : null;
        if (problem is not null)
        {
            throw new ArgumentException(problem);
        }

        // This names any parameter that is neither set nor unknown.
        Predictor.At(Scenario, Symbols, [.. Unknowns.Select(unknown => unknown.Value(0.5))]).Schedules(Series.Max(s => s.LastDay));
    }
}
