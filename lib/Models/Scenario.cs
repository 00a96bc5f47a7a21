using System.Collections.Immutable;

namespace EpiLib;

/// <summary>
/// A model with its state on day 0, the values of its parameters, and any interventions: all that a solver needs.
/// Compartments start empty unless set; every parameter must be set. <c>With</c> returns a changed copy.
/// </summary>
public sealed class Scenario
{
    private readonly ImmutableArray<Intervention> _interventions;

    internal Scenario(Model model)
        : this(model, "baseline", [.. model.Compartments.Select(_ => (Expr)0)], [.. new Schedule?[model.Parameters.Count]], [])
    {
    }

    private Scenario(Model model, string name, ImmutableArray<Expr> start, ImmutableArray<Schedule?> set, ImmutableArray<Intervention> interventions) =>
        (Model, Name, Start, Set, _interventions) = (model, name, start, set, interventions);

    /// <summary>The model.</summary>
    public Model Model { get; }

    /// <summary>What to call it in a comparison: "baseline" until it is <see cref="Named"/>.</summary>
    public string Name { get; }

    internal ImmutableArray<Expr> Start { get; }

    /// <summary>Each parameter's schedule before interventions, or null where none is set yet.</summary>
    internal ImmutableArray<Schedule?> Set { get; }

    /// <summary>
    /// Sets the people in a compartment on day 0: a number, or a formula of parameters and of compartments that are set to
    /// numbers, such as <c>N - I</c>. A formula follows its parts when they change or are fitted.
    /// </summary>
    public Scenario With(Compartment compartment, Expr people)
    {
        if (people is Constant number)
        {
            CheckStart(compartment, number.Value);
        }

        foreach (var symbol in Algebra.Symbols(people))
        {
            _ = symbol is Compartment other ? Model.IndexOf(other) : Model.IndexOf((Parameter)symbol);
        }

        return new(Model, Name, Start.SetItem(Model.IndexOf(compartment), people), Set, _interventions);
    }

    /// <summary>Sets a parameter to a number or to a <see cref="Schedule"/>. Interventions act on top of it.</summary>
    public Scenario With(Parameter parameter, Schedule value) => new(Model, Name, Start, Set.SetItem(Model.IndexOf(parameter), value), _interventions);

    /// <summary>Adds interventions. Where several act on one parameter at once, they apply in the order added.</summary>
    public Scenario With(params IEnumerable<Intervention> interventions)
    {
        Intervention[] added = [.. interventions];
        Array.ForEach(added, intervention => Model.IndexOf(intervention.Parameter));
        return new(Model, Name, Start, Set, _interventions.AddRange(added));
    }

    /// <summary>The same scenario under a name.</summary>
    public Scenario Named(string name) => new(Model, name, Start, Set, _interventions);

    /// <summary>Sets a compartment's start or a parameter. A parameter that is not the model's, such as a dispersion, is passed over.</summary>
    internal Scenario Assign(Symbol symbol, double value) => symbol is Compartment compartment
        ? With(compartment, (Expr)value)
        : Model.Parameters.Contains(symbol) ? With((Parameter)symbol, (Schedule)value) : this;

    /// <summary>A symbol's value on day 0, before interventions.</summary>
    internal double Initial(Symbol symbol) => symbol is Compartment compartment
        ? Start[Model.IndexOf(compartment)] is Constant people ? people.Value : throw new ArgumentException(
            $"The start of {symbol.Name} is a formula, so no other start can use it. Write that one out in parameters and plain numbers.")
        : Schedule(Model.IndexOf((Parameter)symbol)).At(0);

    /// <summary>The people in each compartment on day 0.</summary>
    internal double[] People()
    {
        var people = new double[Start.Length];
        for (var i = 0; i < people.Length; i++)
        {
            CheckStart(Model.Compartments[i], people[i] = Algebra.Evaluate(Start[i], Initial));
        }

        return people;
    }

    /// <summary>Every parameter's schedule under the interventions, checked to last for the run.</summary>
    internal Schedule[] Schedules(int days)
    {
        var schedules = new Schedule[Set.Length];
        for (var i = 0; i < schedules.Length; i++)
        {
            schedules[i] = Intervened(Model.Parameters[i], Schedule(i), shift: true);
            if (schedules[i].LastDay < days)
            {
                throw new ArgumentException(Invariant(
                    $"{Model.Parameters[i].Name} has values for {schedules[i].LastDay} days, but the run lasts {days}. Give more values, or run fewer days."));
            }
        }

        return schedules;
    }

    /// <summary>The derivative of a parameter's value in force by the value that it is set to.</summary>
    internal Schedule Factor(Symbol parameter) => Intervened(parameter, 1, shift: false);

    private static void CheckStart(Compartment compartment, double people)
    {
        if (!(double.IsFinite(people) && people >= 0))
        {
            throw new ArgumentException(Invariant($"{compartment.Name} cannot start at {people}. Give a number of people, 0 or more."));
        }
    }

    private Schedule Intervened(Symbol parameter, Schedule schedule, bool shift)
    {
        foreach (var change in _interventions)
        {
            schedule = change.Parameter.Equals(parameter) ? schedule.Changed(change.Factor, shift ? change.Shift : 0, change.From, change.Until) : schedule;
        }

        return schedule;
    }

    private Schedule Schedule(int parameter) => Set[parameter] ?? throw new ArgumentException(
        $"No value is set for {string.Join(", ", Model.Parameters.Where((_, i) => Set[i] is null).Select(p => p.Name))}. Add .With({Model.Parameters[parameter].Name}, value) to the scenario.");
}
