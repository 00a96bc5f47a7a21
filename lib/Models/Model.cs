namespace EpiLib;

/// <summary>
/// Compartments and the flows between them, declared once. The equations, their derivatives and the compiled code that
/// every solver runs all come from the flows. Time is in days.
/// </summary>
public sealed class Model
{
    private readonly Lazy<Compiled> _flowRates;

    private Model(Flow[] flows)
    {
        Flows = [.. flows];
        Compartments = [.. flows.SelectMany(f => new[] { f.From, f.To }).OfType<Compartment>().Distinct()];
        var symbols = flows.SelectMany(f => Algebra.Symbols(f.Rate)).Distinct().ToArray();
        Parameters = [.. symbols.OfType<Parameter>()];
        if (symbols.OfType<Compartment>().Except(Compartments).FirstOrDefault() is { } stray)
        {
            throw new ArgumentException(
                $"A rate uses the compartment {stray.Name}, but no flow enters or leaves it. Add its flows, or make it a Parameter.");
        }

        if (Parameters.FirstOrDefault(p => Compartments.Any(c => c.Name == p.Name)) is { } twin)
        {
            throw new ArgumentException($"{twin.Name} names both a compartment and a parameter. Rename one of them.");
        }

        Equations = [.. Compartments.Select(c =>
        {
            var gained = flows.Where(f => c.Equals(f.To)).Aggregate((Expr)0, (sum, f) => sum + f.Rate);
            return flows.Where(f => c.Equals(f.From)).Aggregate(gained, (sum, f) => sum - f.Rate);
        })];
        System = new([.. Compartments], [.. Parameters], [.. Equations]);
        _flowRates = new(() => Compiler.Compile([.. Compartments, .. Parameters], Flows.Select(flow => flow.Rate)));
    }

    /// <summary>The flows, as declared.</summary>
    public IReadOnlyList<Flow> Flows { get; }

    /// <summary>The compartments, in the order in which the flows first name them.</summary>
    public IReadOnlyList<Compartment> Compartments { get; }

    /// <summary>The parameters, in the order in which the rates first use them.</summary>
    public IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>The right-hand sides, in the order of <see cref="Compartments"/>.</summary>
    internal IReadOnlyList<Expr> Equations { get; }

    internal OdeSystem System { get; }

    /// <summary>Code from the compartments and then the parameters to the rate of each flow.</summary>
    internal Compiled FlowRates => _flowRates.Value;

    /// <summary>Declares a model from its flows.</summary>
    public static Model Of(params Flow[] flows) => flows.Length > 0
        ? new Model(flows)
        : throw new ArgumentException("A model needs at least one flow, such as Flow(I, R, gamma * I).");

    /// <summary>A flow from one compartment to another, in people per day.</summary>
    public static Flow Flow(Compartment from, Compartment to, Expr rate) => new(from, to, rate);

    /// <summary>Births or arrivals into a compartment, in people per day.</summary>
    public static Flow Inflow(Compartment to, Expr rate) => new(null, to, rate);

    /// <summary>Deaths or departures from a compartment, in people per day.</summary>
    public static Flow Outflow(Compartment from, Expr rate) => new(from, null, rate);

    /// <summary>The compartment's rate of change: its inflows less its outflows.</summary>
    public Expr Equation(Compartment compartment) => Equations[IndexOf(compartment)];

    /// <summary>Starts a scenario with the number of people in one compartment on day 0.</summary>
    public Scenario With(Compartment compartment, Expr people) => new Scenario(this).With(compartment, people);

    /// <summary>Starts a scenario with the value of one parameter.</summary>
    public Scenario With(Parameter parameter, Schedule value) => new Scenario(this).With(parameter, value);

    /// <summary>The system of equations in TeX, without delimiters.</summary>
    public string ToTex() =>
        $@"\begin{{aligned}}{string.Join(@" \\[0.7em] ", Compartments.Select(c => $@"\frac{{d{c.ToTex()}}}{{dt}} &= {Equation(c).ToTex()}"))}\end{{aligned}}";

    /// <summary>The system of equations as plain text, one to a line.</summary>
    public override string ToString() => string.Join('\n', Compartments.Select(c => $"d{c}/dt = {Equation(c)}"));

    internal int IndexOf(Compartment compartment) => IndexIn(Compartments, compartment, "compartment");

    internal int IndexOf(Parameter parameter) => IndexIn(Parameters, parameter, "parameter");

    private static int IndexIn(IReadOnlyList<Symbol> symbols, Symbol symbol, string kind)
    {
        for (var i = 0; i < symbols.Count; i++)
        {
            if (symbols[i].Equals(symbol))
            {
                return i;
            }
        }

        throw new ArgumentException($"The model has no {kind} {symbol.Name}. Its {kind}s are: {string.Join(", ", symbols.Select(s => s.Name))}.");
    }
}
