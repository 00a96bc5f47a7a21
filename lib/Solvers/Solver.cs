namespace EpiLib;

/// <summary>A way to integrate any model. Every solver stops on each whole day and at each jump of a parameter.</summary>
public sealed class Solver
{
    internal const string FlowsMustStop = "Check that every flow out of a compartment stops as it empties.";

    private readonly Func<Integration, Advance> _begin;
    private readonly string _remedy;

    private Solver(Func<Integration, Advance> begin, string remedy) => (_begin, _remedy) = (begin, remedy);

    /// <summary>Euler's method, of first order.</summary>
    /// <param name="step">The longest step, in days: from 1e-6 to 1.</param>
    public static Solver Euler(double step) => Fixed(FixedStep.Euler, step);

    /// <summary>The classical Runge-Kutta method, of fourth order.</summary>
    /// <param name="step">The longest step, in days: from 1e-6 to 1.</param>
    public static Solver Rk4(double step = 1) => Fixed(FixedStep.Rk4, step);

    /// <summary>The Dormand-Prince 5(4) pair, which picks its own steps.</summary>
    /// <param name="tolerance">The error allowed in one step, relative to each compartment's size: from 1e-14 to 0.1.</param>
    public static Solver Adaptive(double tolerance = 1e-8) => tolerance is >= 1e-14 and <= 0.1
        ? new(run => new DormandPrince(run, tolerance).Advance, FlowsMustStop)
        : throw new ArgumentException(Invariant($"The tolerance is {tolerance}. Give one from 1e-14 to 0.1."));

    /// <summary>Runs a scenario from day 0 to day <paramref name="days"/>, and records each whole day.</summary>
    /// <exception cref="ArithmeticException">A rate or a compartment became negative, infinite or undefined.</exception>
    public Trajectory Solve(Scenario scenario, int days) => Trajectory.Of(scenario, days, Run);

    /// <summary>Carries a run to its end, and tells <paramref name="reached"/> of day 0 and each day after.</summary>
    internal void Run(Integration run, Action<int> reached) => run.Complete(_begin(run), _remedy, reached);

    internal static void CheckStep(double step)
    {
        if (step is not (>= 1e-6 and <= 1))
        {
            throw new ArgumentException(Invariant($"The step is {step} days. Give one from 1e-6 to 1."));
        }
    }

    private static Solver Fixed(Func<OdeSystem, Compiled> scheme, double step)
    {
        CheckStep(step);
        return new(run => new FixedStep(run, scheme, step).Advance, "Use a smaller step or Solver.Adaptive(), and check the rates.");
    }
}
