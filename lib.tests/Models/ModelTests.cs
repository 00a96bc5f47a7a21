using static EpiLib.Model;
using static EpiLib.Sir;

namespace EpiLib.Tests;

public class ModelTests
{
    [Fact]
    public void Equations_come_from_the_flows()
    {
        Assert.Equal("dS/dt = −β·S·I/N\ndI/dt = β·S·I/N − γ·I\ndR/dt = γ·I", Sir.Model.ToString());
        Assert.Equal([Beta, N, Gamma], Sir.Model.Parameters);
        Assert.Equal("β·S/N − γ", Sir.Model.Equation(I).Derivative(I).ToString());
    }

    [Fact]
    public void Births_and_deaths_have_one_end() => Assert.Equal("dS/dt = N − γ·S", Of(Inflow(S, N), Outflow(S, Gamma * S)).ToString());

    [Fact]
    public void Mistakes_in_a_declaration_are_named()
    {
        Check.Refused<ArgumentException>(() => Of(), "at least one flow");
        Check.Refused<ArgumentException>(() => Flow(S, S, 1), "moves nobody");
        Check.Refused<ArgumentException>(() => Of(Flow(S, I, R)), "compartment R", "no flow");
        Check.Refused<ArgumentException>(() => Of(Flow(S, I, new Parameter("S"))), "both a compartment and a parameter");
    }

    [Fact]
    public void Mistakes_in_a_scenario_are_named()
    {
        Check.Refused<ArgumentException>(() => Sir.Model.With(new Parameter("gama"), 1), "no parameter gama", "beta, N, gamma");
        Check.Refused<ArgumentException>(() => Sir.Model.With(S, -1), "S cannot start at -1");
        Check.Refused<ArgumentException>(() => Solver.Rk4().Solve(Sir.Model.With(Beta, 1), 1), "No value is set for N, gamma");
        Check.Refused<ArgumentException>(() => Solver.Rk4().Solve(Outbreak(9, Schedule.Daily([1, 1]), 0.1), 3), "beta has values for 2 days");
        Check.Refused<ArgumentException>(() => Schedule.Steps(1, (5, 2), (3, 1)), "rising");
    }

    [Fact]
    public void With_leaves_the_original_scenario_alone()
    {
        var original = Outbreak(1000, 0.3, 0.1);
        var before = Solver.Rk4().Solve(original, 9)[I];
        Assert.NotEqual(before, Solver.Rk4().Solve(original.With(Beta, 0.5).With(I, 2), 9)[I]);
        Assert.Equal(before, Solver.Rk4().Solve(original, 9)[I]);
    }

    [Fact]
    public void At_a_jump_the_new_value_applies()
    {
        Assert.Equal([1, 1, 2, 3], new[] { 0, 4.999, 5, 8 }.Select(Schedule.Steps(1, (5, 2), (7.5, 3)).At));
        Assert.Equal([4, 4, 6], new[] { 0, 0.999, 1 }.Select(Schedule.Daily([4, 6]).At));
    }
}
