using MathNet.Numerics.Distributions;

namespace EpiLib;

/// <summary>
/// Runs of a model in whole people, with each flow's rate as the rate of a random event. A seed gives the same runs on any
/// number of threads, and more runs only add to fewer.
/// </summary>
public static class Stochastic
{
    private const int MostEvents = 20_000_000;

    // A parameter that changes between jumps is held for this long at a time.
    private const double Hold = 0.01;

    /// <summary>Gillespie's exact method, one event at a time. For up to a few million events a run.</summary>
    public static IReadOnlyList<Trajectory> Gillespie(Scenario scenario, int days, int runs, int seed = 1) => Repeat(scenario, days, runs, seed, (run, move, random) =>
    {
        var events = 0;
        return (time, to) =>
        {
            while (time < to)
            {
                var (rates, total) = (run.Rates(time), 0.0);
                foreach (var rate in rates)
                {
                    total += rate;
                }

                var limit = run.ParametersChange ? Math.Min(to, time + Hold) : to;
                time = total > 0 ? Math.Min(limit, time - Math.Log(1 - random.NextDouble()) / total) : limit;
                if (time < limit)
                {
                    move(Pick(rates, total * random.NextDouble()), 1);
                    if (++events == MostEvents)
                    {
                        throw new ArithmeticException(Invariant($"The run passed {MostEvents:N0} events by day {time:G4}. Use Stochastic.TauLeaping for so many people."));
                    }
                }
            }
        };
    });

    /// <summary>
    /// Tau-leaping: a Poisson number of each event in each step of at most <paramref name="step"/> days. A step that would
    /// take more people from a compartment than it has is halved and drawn again.
    /// </summary>
    public static IReadOnlyList<Trajectory> TauLeaping(Scenario scenario, int days, int runs, double step = 0.05, int seed = 1) => Repeat(scenario, days, runs, seed, (run, move, random) =>
    {
        Solver.CheckStep(step);
        var before = new double[run.State.Length];
        return (time, to) =>
        {
            for (var h = step; time < to;)
            {
                var (rates, end) = (run.Rates(time), time + h > to - 1e-9 ? to : time + h);
                run.State.CopyTo(before, 0);
                for (var flow = 0; flow < rates.Length; flow++)
                {
                    move(flow, Count(random, rates[flow] * (end - time)));
                }

                // No shorter step would cure a flow out of a compartment that was empty: that is left to be reported.
                if (Array.Exists(run.State, people => people < 0) && !run.Model.Flows.Where((f, i) => rates[i] > 0 && f.From is { } from && before[run.Model.IndexOf(from)] <= 0).Any())
                {
                    before.CopyTo(run.State, 0);
                    h /= 2;
                }
                else
                {
                    (time, h) = (end, step);
                }
            }
        };
    });

    /// <summary>A Poisson count. Past what an integer holds, it is as good as normal.</summary>
    internal static double Count(Random random, double mean) =>
        mean <= 0 ? 0 : mean < 1e9 ? Poisson.Sample(random, mean) : Math.Round(Normal.Sample(random, mean, Math.Sqrt(mean)));

    private static int Pick(double[] rates, double share)
    {
        var chosen = 0;
        for (var flow = 0; flow < rates.Length && share >= 0; share -= rates[flow++])
        {
            chosen = rates[flow] > 0 ? flow : chosen;
        }

        return chosen;
    }

    private static Trajectory[] Repeat(Scenario scenario, int days, int runs, int seed, Func<Integration, Action<int, double>, Random, Advance> begin)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(runs);
        var model = scenario.Model;
        if (Array.FindIndex(scenario.People(), people => !double.IsInteger(people)) is var part and >= 0)
        {
            throw new ArgumentException(Invariant($"{model.Compartments[part].Name} starts at {scenario.People()[part]}. A stochastic run needs whole people."));
        }

        var ends = model.Flows.Select(f => (From: f.From is null ? -1 : model.IndexOf(f.From), To: f.To is null ? -1 : model.IndexOf(f.To))).ToArray();
        return Work.Each(runs, i => Trajectory.Of(scenario, days, (run, reached) =>
        {
            void Move(int flow, double people)
            {
                if (ends[flow].From >= 0)
                {
                    run.State[ends[flow].From] -= people;
                }

                if (ends[flow].To >= 0)
                {
                    run.State[ends[flow].To] += people;
                }
            }

            run.Complete(begin(run, Move, Work.Stream(seed, i)), Solver.FlowsMustStop, reached);
        }));
    }
}
