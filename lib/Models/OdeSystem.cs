using System.Collections.Concurrent;

namespace EpiLib;

/// <summary>
/// The equations that a solver integrates: a model's own, which always come first, and perhaps running totals and
/// sensitivities after them.
/// </summary>
internal sealed class OdeSystem(Symbol[] states, Symbol[] parameters, Expr[] equations)
{
    private readonly ConcurrentDictionary<Func<OdeSystem, Compiled>, Compiled> _code = new();
    private readonly ConcurrentDictionary<string, OdeSystem> _extended = new();

    public Symbol[] States => states;

    public Symbol[] Parameters => parameters;

    public Expr[] Equations => equations;

    /// <summary>How many states, from the first, count people. Only they steer an adaptive step.</summary>
    public int Counts { get; private init; } = states.Length;

    /// <summary>The code that <paramref name="compile"/> makes of this system, made on first use and kept.</summary>
    public Compiled Code(Func<OdeSystem, Compiled> compile) => _code.GetOrAdd(compile, static (make, system) => make(system), this);

    /// <summary>Adds a state for each group of a model's flows, which grows by the people who pass through them.</summary>
    public OdeSystem WithTotals(Model model, Func<Flow, bool>[] groups) => _extended.GetOrAdd(
        "totals " + string.Join(' ', groups.Select(counted => string.Concat(model.Flows.Select(flow => counted(flow) ? '1' : '0')))),
        _ => new(
            [.. states, .. groups.Select((_, i) => new Auxiliary(Invariant($"total{i}")))],
            parameters,
            [.. equations, .. groups.Select(counted => model.Flows.Where(counted).Aggregate((Expr)0, (sum, flow) => sum + flow.Rate))]));

    /// <summary>
    /// Adds, for each symbol in turn, the derivative of every state by it. Each symbol also adds a parameter: the factor
    /// by which interventions scale it at the time.
    /// </summary>
    public OdeSystem WithSensitivities(Symbol[] by) => _extended.GetOrAdd("by " + string.Join(' ', by.Select(symbol => symbol.Name)), _ =>
    {
        var factors = by.Select((_, j) => new Auxiliary(Invariant($"factor{j}"))).ToArray();
        var sensitivities = by.Select((_, j) => states.Select((_, i) => (Symbol)new Auxiliary(Invariant($"d{j}_{i}"))).ToArray()).ToArray();
        return new(
            [.. states, .. sensitivities.SelectMany(column => column)],
            [.. parameters, .. factors],
            [.. equations, .. by.SelectMany((symbol, j) => Chain(equations, symbol, sensitivities[j], factors[j]))])
        { Counts = states.Length };
    });

    /// <summary>The total derivatives of formulas by a symbol, given the states' own. A compartment acts only through its start.</summary>
    public Expr[] Chain(Expr[] formulas, Symbol by, Symbol[] sensitivities, Expr factor)
    {
        var total = by is Compartment ? Array.ConvertAll(formulas, _ => (Expr)0) : Array.ConvertAll(Algebra.Derivatives(formulas, by), direct => direct * factor);
        foreach (var (state, sensitivity) in states.Zip(sensitivities))
        {
            total = [.. total.Zip(Algebra.Derivatives(formulas, state), (sum, partial) => sum + partial * sensitivity)];
        }

        return total;
    }
}
