using System.Collections.Immutable;

namespace EpiLib;

/// <summary>
/// A model with its state on day 0 and the values of its parameters: all that a solver needs. Compartments start empty
/// unless set; every parameter must be set. <c>With</c> returns a changed copy.
/// </summary>
public sealed class Scenario
{
    internal Scenario(Model model)
        : this(model, [.. new double[model.Compartments.Count]], [.. new Schedule?[model.Parameters.Count]])
    {
    }

    private Scenario(Model model, ImmutableArray<double> start, ImmutableArray<Schedule?> schedules) =>
        (Model, Start, Set) = (model, start, schedules);

    /// <summary>The model.</summary>
    public Model Model { get; }

    internal ImmutableArray<double> Start { get; }

    /// <summary>Each parameter's schedule, or null where none is set yet.</summary>
    internal ImmutableArray<Schedule?> Set { get; }

    /// <summary>Sets the number of people in a compartment on day 0.</summary>
    public Scenario With(Compartment compartment, double people) => double.IsFinite(people) && people >= 0
        ? new(Model, Start.SetItem(Model.IndexOf(compartment), people), Set)
        : throw new ArgumentException(Invariant($"{compartment.Name} cannot start at {people}. Give a number of people, 0 or more."));

    /// <summary>Sets a parameter to a number or to a <see cref="Schedule"/>.</summary>
    public Scenario With(Parameter parameter, Schedule value) => new(Model, Start, Set.SetItem(Model.IndexOf(parameter), value));

    /// <summary>Every parameter's schedule, checked to last for the run.</summary>
    internal Schedule[] Schedules(int days)
    {
        var missing = Model.Parameters.Where((_, i) => Set[i] is null).Select(p => p.Name).ToArray();
        if (missing.Length > 0)
        {
            throw new ArgumentException($"No value is set for {string.Join(", ", missing)}. Add .With({missing[0]}, value) to the scenario.");
        }

        Schedule[] schedules = [.. Set.OfType<Schedule>()];
        var brief = Array.FindIndex(schedules, s => s.LastDay < days);
        return brief < 0 ? schedules : throw new ArgumentException(Invariant(
            $"{Model.Parameters[brief].Name} has values for {schedules[brief].LastDay} days, but the run lasts {days}. Give more values, or run fewer days."));
    }
}
