using MathNet.Numerics.LinearAlgebra;

namespace EpiLib;

/// <summary>The next-generation method of Diekmann, Heesterbeek and Metz, as van den Driessche and Watmough state it.</summary>
public static class NextGeneration
{
    /// <summary>
    /// The basic reproduction number: the largest eigenvalue of F V⁻¹, with the parameters of day 0. The disease-free
    /// state is day 0's, with the infected given back to the compartment that infection draws on first.
    /// </summary>
    /// <param name="scenario">The scenario.</param>
    /// <param name="infected">Every compartment that carries the infection. A flow into them from any other is a new infection.</param>
    public static double R0(Scenario scenario, params Compartment[] infected)
    {
        var model = scenario.Model;
        var isInfection = Infections(model, infected);
        var (people, schedules) = (scenario.People(), scenario.Schedules(0));
        foreach (var i in infected.Select(model.IndexOf))
        {
            people[model.IndexOf(model.Flows.First(isInfection).From!)] += people[i];
            people[i] = 0;
        }

        // Just above zero, because a power below 1 has no slope at zero itself, and must not pass for having none.
        var trace = 1e-200 * people.Sum();
        double Value(Symbol s) => s is Compartment c ? infected.Contains(c) ? trace : people[model.IndexOf(c)] : schedules[model.IndexOf((Parameter)s)].At(0);
        Matrix<double> Jacobian(Func<Compartment, Expr> rate) =>
            Matrix<double>.Build.Dense(infected.Length, infected.Length, (i, j) => Algebra.Evaluate(rate(infected[i]).Derivative(infected[j]), Value));

        var f = Jacobian(c => model.Flows.Where(flow => c.Equals(flow.To) && isInfection(flow)).Aggregate((Expr)0, (sum, flow) => sum + flow.Rate));
        var v = f - Jacobian(model.Equation);
        if (!f.Enumerate().Concat(v.Enumerate()).All(slope => Math.Abs(slope) < 1e6) || f.Enumerate().Any(slope => slope < -1e-100))
        {
            throw new ArithmeticException("R0 is not defined: a rate is negative, or is not proportional to the infected when they are few (as with a power below 1). Check the rates.");
        }

        var next = f * v.Inverse();
        return next.Enumerate().All(entry => entry is > -1e-9 and < 1e12)
            ? next.Evd().EigenValues.Max(value => value.Magnitude)
            : throw new ArithmeticException("R0 is not defined: some of the infected never leave their compartments. Give each a way out, at a rate above 0.");
    }

    /// <summary>Picks the flows that are new infections.</summary>
    internal static Func<Flow, bool> Infections(Model model, IReadOnlyList<Compartment> infected)
    {
        if (infected.Select(model.IndexOf).Distinct().Count() != infected.Count || !model.Flows.Any(IsInfection))
        {
            throw new ArgumentException(
                $"No infection leads into the compartments given ({string.Join(", ", infected)}), or one is given twice. List each that carries the infection once, such as E, I.");
        }

        bool Driven(Flow flow) => Algebra.Symbols(flow.Rate).Intersect(infected).Any();
        if (model.Flows.FirstOrDefault(flow => flow is { From: not null, To: { } to } && !infected.Contains(to) && !infected.Contains(flow.From) && Driven(flow)
            && model.Flows.Any(next => to.Equals(next.From) && IsInfection(next) && !Driven(next))) is { } missed)
        {
            throw new ArgumentException($"The infected drive the flow {missed}, so {missed.To} carries the infection too. Add it to the compartments given.");
        }

        return IsInfection;

        bool IsInfection(Flow flow) => flow is { From: { } from, To: { } to } && infected.Contains(to) && !infected.Contains(from);
    }
}
