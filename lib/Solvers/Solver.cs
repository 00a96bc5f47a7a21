namespace EpiLib;

/// <summary>A way to integrate any model. Every solver stops on each whole day and at each jump of a parameter.</summary>
public sealed class Solver
{
    private readonly Func<Integration, Advance> _begin;
    private readonly string _remedy;

    private Solver(Func<Integration, Advance> begin, string remedy) => (_begin, _remedy) = (begin, remedy);

    /// <summary>Carries the state across an interval in which no parameter jumps.</summary>
    internal delegate void Advance(double from, double to);

    /// <summary>Euler's method, of first order.</summary>
    /// <param name="step">The longest step, in days: from 1e-6 to 1.</param>
    public static Solver Euler(double step) => Fixed(FixedStep.Euler, step);

    /// <summary>The classical Runge-Kutta method, of fourth order.</summary>
    /// <param name="step">The longest step, in days: from 1e-6 to 1.</param>
    public static Solver Rk4(double step = 1) => Fixed(FixedStep.Rk4, step);

    /// <summary>The Dormand-Prince 5(4) pair, which picks its own steps.</summary>
    /// <param name="tolerance">The error allowed in one step, relative to each compartment's size: from 1e-14 to 0.1.</param>
    public static Solver Adaptive(double tolerance = 1e-8) => tolerance is >= 1e-14 and <= 0.1
        ? new(run => new DormandPrince(run, tolerance).Advance, "Check that every flow out of a compartment stops as it empties.")
        : throw new ArgumentException(Invariant($"The tolerance is {tolerance}. Give one from 1e-14 to 0.1."));

    /// <summary>Runs a scenario from day 0 to day <paramref name="days"/>, and records each whole day.</summary>
    /// <exception cref="ArithmeticException">A rate or a compartment became negative, infinite or undefined.</exception>
    public Trajectory Solve(Scenario scenario, int days)
    {
        if (days < 0)
        {
            throw new ArgumentException(Invariant($"A run cannot last {days} days. Give 0 or more."));
        }

        var run = new Integration(scenario, days);
        var advance = _begin(run);
        var trajectory = new Trajectory(scenario.Model, days);
        trajectory.Record(0, run.State);
        var time = 0.0;
        for (var day = 1; day <= days; day++)
        {
            while (time < day)
            {
                var stop = run.Enter(time, day);
                advance(time, stop);
                time = stop;
                run.CheckState(time, _remedy);
            }

            trajectory.Record(day, run.State);
        }

        return trajectory;
    }

    private static Solver Fixed(Func<Model, Compiled> scheme, double step) => step is >= 1e-6 and <= 1
        ? new(run => new FixedStep(run, scheme, step).Advance, "Use a smaller step or Solver.Adaptive(), and check the rates.")
        : throw new ArgumentException(Invariant($"The step is {step} days. Give one from 1e-6 to 1."));
}
