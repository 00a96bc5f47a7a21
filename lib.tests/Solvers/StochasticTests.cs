using MathNet.Numerics.Statistics;
using static EpiLib.Model;
using static EpiLib.Sir;

namespace EpiLib.Tests;

public class StochasticTests
{
    public static TheoryData<bool> Methods => [true, false];

    [Theory]
    [MemberData(nameof(Methods))]
    public void People_stay_whole_and_conserved_and_one_case_fades_as_theory_says(bool exact)
    {
        var runs = Run(exact, Outbreak(500, 1.5, 0.5), 30, 1500);
        Assert.All(runs, run => Assert.True(run[I].All(people => people >= 0 && double.IsInteger(people)) && run[S][30] + run[I][30] + run[R][30] == 500));
        Assert.Equal(1 / 3.0, runs.Count(run => run[R][30] < 50) / 1500.0, 0.04);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Decay_under_a_varying_rate_is_binomial(bool exact)
    {
        var scenario = Of(Flow(I, R, Gamma * I)).With(I, 200).With(Gamma, Schedule.Of(t => 0.1 * t)).With(Intervention.Set(Gamma, 0, from: 3.5));
        var left = Run(exact, scenario, 5, 2000).Select(run => run[I][5]).ToArray();
        var survival = Math.Exp(-0.05 * 3.5 * 3.5);
        Assert.Equal(200 * survival, left.Mean(), 0.7);
        Assert.Equal(200 * survival * (1 - survival), left.Variance(), 5.0);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_run_depends_only_on_the_seed_and_its_number(bool exact)
    {
        var outbreak = Outbreak(500, 1.5, 0.5, infected: 20);
        Assert.Equal(Run(exact, outbreak, 9, 3)[2][I], Run(exact, outbreak, 9, 50)[2][I]);
        Assert.NotEqual(Run(exact, outbreak, 9, 3)[2][I], Run(exact, outbreak, 9, 3)[1][I]);
    }

    [Fact]
    public void Leaping_follows_the_equations_in_a_large_population()
    {
        var outbreak = Outbreak(2e8, 0.3, 0.1, infected: 1e5);
        Check.Close(Solver.Adaptive().Solve(outbreak, 200)[R][200], Stochastic.TauLeaping(outbreak, 200, 1)[0][R][200], 0.002);
    }

    [Fact]
    public void Impossible_runs_are_refused()
    {
        Check.Refused<ArgumentException>(() => Stochastic.Gillespie(Outbreak(100, 1, 1, infected: 0.5), 5, 1), "whole people");
        Check.Refused<ArithmeticException>(() => Stochastic.Gillespie(Outbreak(100, -1, 1), 5, 4), "S → I");
        Check.Refused<ArithmeticException>(() => Stochastic.Gillespie(Of(Inflow(I, I * I)).With(I, 5), 5, 1), "events", "TauLeaping");
        Check.Refused<ArithmeticException>(() => Stochastic.TauLeaping(Of(Inflow(I, I * I)).With(I, 5), 5, 1), "finite");
        Check.Refused<ArithmeticException>(() => Stochastic.TauLeaping(Of(Outflow(I, 100)).With(I, 5), 5, 1), "stops as it empties");
    }

    private static IReadOnlyList<Trajectory> Run(bool exact, Scenario scenario, int days, int runs) =>
        exact ? Stochastic.Gillespie(scenario, days, runs) : Stochastic.TauLeaping(scenario, days, runs, step: 0.01);
}
