using CsCheck;
using MathNet.Numerics.RootFinding;
using static EpiLib.Model;
using static EpiLib.Sir;

namespace EpiLib.Tests;

public class SolverTests
{
    private static readonly Model Decay = Of(Flow(I, R, Gamma * I));

    private static readonly Dictionary<string, Solver> Solvers = new() { ["euler"] = Solver.Euler(0.1), ["rk4"] = Solver.Rk4(0.5), ["adaptive"] = Solver.Adaptive() };

    public static TheoryData<string> Names => [.. Solvers.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void People_are_conserved(string solver) => Check.ForAll(Gen.Select(Check.Between(0, 1.5), Check.Between(0.01, 1), Check.Between(2, 9)), p =>
    {
        var (beta, gamma, population) = (p.Item1, p.Item2, Math.Pow(10, p.Item3));
        var run = Solvers[solver].Solve(Outbreak(population, Schedule.Steps(beta, (30.25, beta / 2)), gamma), 150);
        Assert.All(Enumerable.Range(0, 151), day => Check.Close(population, run[S][day] + run[I][day] + run[R][day], 1e-12));
    });

    [Theory]
    [InlineData(1, 0.01)]
    [InlineData(4, 0.125)]
    public void Halving_the_step_shows_the_order(int order, double step)
    {
        var outbreak = Outbreak(1000, Schedule.Of(t => 0.5 + 0.2 * Math.Sin(t)), 0.1);
        var truth = Solver.Adaptive(1e-13).Solve(outbreak, 15)[I][15];
        double Error(double h) => Math.Abs((order == 1 ? Solver.Euler(h) : Solver.Rk4(h)).Solve(outbreak, 15)[I][15] - truth);
        Assert.Equal(order, Math.Log2(Error(step) / Error(step / 2)), 0.1);
    }

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e-7)]
    [InlineData(1e-10)]
    public void The_adaptive_solver_meets_its_tolerance(double tolerance) =>
        Check.Close(1e6 * Math.Exp(-8), Solver.Adaptive(tolerance).Solve(Decay.With(I, 1e6).With(Gamma, 2), 4)[I][4], 10 * tolerance);

    [Fact]
    public void The_final_size_solves_its_equation()
    {
        var susceptible = Brent.FindRoot(s => Math.Log(s / 999_999) + 2.5 * (1 - s / 1e6), 1, 9e5);
        Check.Close(susceptible, Solver.Adaptive(1e-10).Solve(Outbreak(1e6, 0.25, 0.1), 600)[S][600], 1e-8);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_pulse_shorter_than_a_step_is_not_stepped_over(string solver)
    {
        Schedule[] pulses = [Schedule.Steps(0, (3.31, 1000), (3.32, 0)), Schedule.Of(t => t is >= 3.31 and < 3.32 ? 1000 : 0, 3.31, 3.32)];
        Assert.All(pulses, pulse => Assert.Equal(10, Solvers[solver].Solve(Of(Inflow(I, Beta)).With(Beta, pulse), 5)[I][5], 1e-9));
    }

    [Fact]
    public void A_daily_value_acts_on_the_day_that_it_ends() =>
        Assert.Equal([0, 1, 1, 6], Solver.Euler(1).Solve(Of(Inflow(I, Beta)).With(Beta, Schedule.Daily([1, 0, 5])), 3)[I]);

    [Theory]
    [MemberData(nameof(Names))]
    public void A_blow_up_is_an_error(string solver) =>
        Check.Refused<ArithmeticException>(() => Solvers[solver].Solve(Of(Inflow(I, I * I)).With(I, 1), 10), "day");

    [Fact]
    public void Impossible_values_are_errors()
    {
        Check.Refused<ArithmeticException>(() => Solver.Rk4().Solve(Outbreak(100, Schedule.Steps(0.2, (3, -0.2)), 0.1), 9), "S → I", "day 3");
        Check.Refused<ArithmeticException>(() => Solver.Rk4().Solve(Outbreak(100, double.NaN, 0.1), 9), "beta is NaN");
        Check.Refused<ArithmeticException>(() => Solver.Euler(1).Solve(Decay.With(I, 1).With(Gamma, 1.5), 9), "I reached -0.5", "smaller step");
        Check.Refused<ArgumentException>(() => Solver.Rk4(0), "step");
        Check.Refused<ArgumentException>(() => Solver.Adaptive(0), "tolerance");
    }

    [Fact]
    public void Steps_allocate_nothing()
    {
        long Allocated(Solver solver)
        {
            var (outbreak, before) = (Outbreak(1e6, 0.3, 0.1), GC.GetAllocatedBytesForCurrentThread());
            solver.Solve(outbreak, 100);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        _ = Allocated(Solver.Rk4()) + Allocated(Solver.Adaptive());
        Assert.InRange(Allocated(Solver.Rk4(0.001)) - Allocated(Solver.Rk4()), -2000, 2000);
        Assert.InRange(Allocated(Solver.Adaptive(1e-14)) - Allocated(Solver.Adaptive(1e-3)), -2000, 2000);
    }

    [Fact]
    public void A_trajectory_becomes_a_frame()
    {
        var run = Solver.Rk4().Solve(Outbreak(500, 0.3, 0.1), 30);
        Assert.Equal(["S", "I", "R"], run.ToFrame().ColumnKeys);
        Assert.Equal(run[I][30], run.ToFrame()["I"][30]);
    }
}
