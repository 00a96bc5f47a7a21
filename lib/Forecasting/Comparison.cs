namespace EpiLib;

/// <summary>What happens under one scenario. Without a posterior, each interval is a single value.</summary>
/// <param name="Name">The scenario's name.</param>
/// <param name="Peak">The most people infected on one whole day.</param>
/// <param name="PeakDay">That day.</param>
/// <param name="FinalSize">The infections up to the last day, those of day 0 included.</param>
/// <param name="Averted">How many fewer that is than in the first scenario, draw by draw.</param>
/// <param name="Infected">The people infected on each day.</param>
public sealed record Impact(string Name, Interval Peak, Interval PeakDay, Interval FinalSize, Interval Averted, Band Infected);

/// <summary>Scenarios side by side.</summary>
public sealed class Comparison
{
    private Comparison(Impact[] impacts, string[] notes) => (Impacts, Notes) = ([.. impacts], [.. notes]);

    /// <summary>Each scenario's outcome, in the order given.</summary>
    public IReadOnlyList<Impact> Impacts { get; }

    /// <summary>Whether an epidemic was still going on the last day, and whether the posterior can be trusted.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>One scenario's outcome.</summary>
    public Impact this[string name] => Impacts.FirstOrDefault(impact => impact.Name == name)
        ?? throw new ArgumentException($"There is no scenario '{name}'. Choose one of: {string.Join(", ", Impacts.Select(impact => impact.Name))}.");

    /// <summary>Runs scenarios and compares them with the first.</summary>
    /// <param name="scenarios">The scenarios, each <see cref="Scenario.Named"/> differently.</param>
    /// <param name="infected">Every compartment that carries the infection.</param>
    /// <param name="days">How long to run.</param>
    /// <param name="posterior">If given, every scenario is run at each of up to 1,000 draws, which replace its own values of the unknowns.</param>
    /// <param name="solver">Default: <see cref="Solver.Adaptive"/>.</param>
    public static Comparison Run(IEnumerable<Scenario> scenarios, IEnumerable<Compartment> infected, int days, Posterior? posterior = null, Solver? solver = null)
    {
        Scenario[] all = [.. scenarios];
        Compartment[] carriers = [.. infected];
        if (all.Length == 0 || all.DistinctBy(scenario => scenario.Name).Count() < all.Length)
        {
            throw new ArgumentException("Give one scenario or more, and tell them apart with .Named(\"...\").");
        }

        object? Own(Scenario scenario, Symbol symbol) => symbol is Compartment c ? (scenario.Start[scenario.Model.IndexOf(c)] as Constant)?.Value
            : scenario.Model.Parameters.Contains(symbol) && scenario.Set[scenario.Model.IndexOf((Parameter)symbol)] is { } set ? set.IsConstant ? set.At(0) : set : null;
        if (posterior?.Problem.Symbols.FirstOrDefault(symbol => all.Any(scenario => Own(scenario, symbol) is Schedule || !Equals(Own(scenario, symbol), Own(all[0], symbol)))) is { } drawn)
        {
            throw new ArgumentException($"The scenarios set {drawn.Name} differently, or to a schedule, but the posterior's draws would replace that. Change it with an Intervention instead.");
        }

        var draws = posterior?.Thinned() ?? [[]];
        var runs = Array.ConvertAll(all, scenario =>
            Work.Each(draws.Length, i => Course(Predictor.At(scenario, posterior?.Problem.Symbols ?? [], draws[i]), carriers, days, solver ?? Solver.Adaptive())));
        Impact[] impacts = [.. all.Zip(runs, (scenario, own) => new Impact(
            scenario.Name,
            Interval.Of(own.Select(run => run.Infected.Max())),
            Interval.Of(own.Select(run => (double)Array.IndexOf(run.Infected, run.Infected.Max()))),
            Interval.Of(own.Select(run => run.Total)),
            Interval.Of(own.Zip(runs[0], (run, first) => first.Total - run.Total)),
            Band.Of(own.Select(run => run.Infected))))];
        var unfinished = impacts.Where(i => i.Infected[days].Median > 0.01 * i.Peak.Median).Select(i => Invariant(
            $"In '{i.Name}' the epidemic is not over on day {days}, so its final size is only the size so far. Run more days."));
        return new(impacts, [.. unfinished, .. posterior?.Notes ?? []]);
    }

    private static (double[] Infected, double Total) Course(Scenario scenario, Compartment[] infected, int days, Solver solver)
    {
        var model = scenario.Model;
        var system = model.System.WithTotals(model, [NextGeneration.Infections(model, infected)]);
        var run = new Integration(model, system, [.. scenario.People(), 0], scenario.Schedules(days), days);
        var (places, course) = (Array.ConvertAll(infected, model.IndexOf), new double[days + 1]);
        solver.Run(run, day => course[day] = places.Sum(place => run.State[place]));
        return (course, course[0] + run.State[^1]);
    }
}
