using static EpiLib.Model;
using static EpiLib.Sir;

namespace EpiLib.Tests;

public class NextGenerationTests
{
    [Fact]
    public void SIR_gives_beta_over_gamma() => Assert.Equal(2.5, NextGeneration.R0(Outbreak(100, 0.5, 0.2, infected: 30), I), 1e-12);

    [Fact]
    public void SEIR_with_deaths_gives_its_formula_and_the_threshold_of_growth() => Check.ForAll(Check.Between(0.05, 1).Array[4], p =>
    {
        var e = new Compartment("E");
        var scenario = Of(Flow(S, e, p[0] * S * I / (S + e + I + R)), Flow(e, I, p[1] * e), Flow(I, R, p[2] * I), Outflow(e, p[3] / 9 * e), Outflow(I, p[3] / 9 * I))
            .With(S, 1e100).With(I, 1);
        var r0 = NextGeneration.R0(scenario, e, I);
        Check.Refused<ArgumentException>(() => NextGeneration.R0(scenario, I), "E carries the infection too");
        Check.Close(p[1] / (p[1] + p[3] / 9) * p[0] / (p[2] + p[3] / 9), r0, 1e-10);
        var infected = Solver.Rk4().Solve(scenario, 100)[I];
        Assert.Equal(r0 > 1, infected[100] > infected[99]);
    });

    [Fact]
    public void Two_groups_that_infect_each_other_give_the_geometric_mean()
    {
        var (s2, i2) = Compartment.Named("S2", "I2");
        var scenario = Of(Flow(S, I, 0.8 * S * i2 / 100), Flow(s2, i2, 0.2 * s2 * I / 100), Outflow(I, 0.1 * I), Outflow(i2, 0.1 * i2)).With(S, 100).With(s2, 100);
        Assert.Equal(4, NextGeneration.R0(scenario, I, i2), 1e-10);
    }

    [Fact]
    public void Where_R0_is_undefined_it_says_why()
    {
        var power = Sird.Outbreak(1).With(Sird.Alpha, 0.8).With(Beta, 0.3).With(Sird.Rho, 0.1).With(Sird.Delta, 0).With(Sird.S0, 1000);
        Check.Refused<ArithmeticException>(() => NextGeneration.R0(power, I), "power below 1");
        Check.Refused<ArithmeticException>(() => NextGeneration.R0(Outbreak(100, 0.5, 0), I), "never leave");
        Check.Refused<ArgumentException>(() => NextGeneration.R0(Outbreak(100, 0.5, 0.2), S), "No infection leads into");
    }
}
