using Deedle;

namespace EpiLib;

/// <summary>The number of people in each compartment on days 0 to <see cref="Days"/>.</summary>
public sealed class Trajectory
{
    private readonly double[][] _people;

    internal Trajectory(Model model, int days) =>
        (Model, Days, _people) = (model, days, [.. model.Compartments.Select(_ => new double[days + 1])]);

    /// <summary>The model that was run.</summary>
    public Model Model { get; }

    /// <summary>The last day.</summary>
    public int Days { get; }

    /// <summary>One compartment, indexed by day.</summary>
    public IReadOnlyList<double> this[Compartment compartment] => _people[Model.IndexOf(compartment)].AsReadOnly();

    /// <summary>A frame with a row for each day and a column for each compartment.</summary>
    public Frame<int, string> ToFrame() => Frames.Of([.. Enumerable.Range(0, Days + 1)], Model.Compartments.Select(c => (c.Name, this[c])));

    /// <summary>Records the days of a run that <paramref name="complete"/> carries out.</summary>
    internal static Trajectory Of(Scenario scenario, int days, Action<Integration, Action<int>> complete)
    {
        var run = new Integration(scenario, days);
        var trajectory = new Trajectory(scenario.Model, days);
        complete(run, day => trajectory.Record(day, run.State));
        return trajectory;
    }

    internal void Record(int day, ReadOnlySpan<double> state)
    {
        for (var i = 0; i < _people.Length; i++)
        {
            _people[i][day] = state[i];
        }
    }
}
