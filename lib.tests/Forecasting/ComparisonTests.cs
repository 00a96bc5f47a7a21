using CsCheck;
using static EpiLib.Sir;

namespace EpiLib.Tests;

public class ComparisonTests
{
    private static readonly Scenario Free = Outbreak(1e6, 0.3, 0.1, infected: 10);

    [Fact]
    public void Interventions_compose_in_order_and_outlive_a_new_value()
    {
        var scenario = Free.With(Intervention.Scale(Beta, 0.5, from: 2, until: 8), Intervention.Add(Beta, 1, from: 4), Intervention.Set(Beta, 9, from: 6, until: 7)).With(Beta, 4);
        Assert.Equal([4, 2, 3, 9, 3, 5], new double[] { 1, 2, 4, 6, 7, 8 }.Select(scenario.Schedules(9)[0].At));
        Check.Refused<ArgumentException>(() => Intervention.Scale(Beta, 0.5, from: 5, until: 5), "an end after its start");
        Check.Refused<ArgumentException>(() => Free.With(Intervention.Scale(Sird.Rho, 0.5, from: 5)), "no parameter rho");
    }

    [Fact]
    public void A_lasting_cut_in_contact_lowers_the_final_size() => Check.ForAll(Gen.Select(Check.Between(0, 0.95), Check.Between(0, 70)), p =>
    {
        var impacts = Comparison.Run([Free, Free.With(Intervention.Scale(Beta, p.Item1, from: p.Item2)).Named("cut")], [I], 500).Impacts;
        Assert.InRange(impacts[1].Averted.Median, 1, impacts[0].FinalSize.Median);
        Assert.InRange(impacts[1].Peak.Median, 10, impacts[0].Peak.Median * (1 + 1e-7));
    });

    [Fact]
    public void Peak_and_final_size_are_those_of_the_run()
    {
        var (impact, run) = (Comparison.Run([Free], [I], 400)["baseline"], Solver.Adaptive().Solve(Free, 400));
        Check.Close(1e6 - run[S][400], impact.FinalSize.Median, 1e-8);
        Check.Close(1e6 * (1 - (1 + Math.Log(3)) / 3), impact.Peak.Median, 1e-3);
        Assert.Equal(run[I].Index().MaxBy(day => day.Item).Index, impact.PeakDay.Median);
    }

    [Fact]
    public void A_posterior_gives_bands_and_pairs_the_draws()
    {
        var posterior = Mcmc.Sample(FitProblem.Of(Problems.School, [Problems.InBed], Problems.Rates), new() { Draws = 500 });
        var impacts = Comparison.Run([Problems.School, Problems.School.Named("same")], [I], 40, posterior).Impacts;
        Assert.True(impacts[1].Peak is { Low: > 240, Median: > 275 and < 300, High: < 330 } peak && peak.Low < peak.High - 10);
        Assert.Equal(new Interval(0, 0, 0), impacts[1].Averted);
        Check.Refused<ArgumentException>(() => Comparison.Run([Problems.School, Problems.School.With(Beta, 0.1).Named("low")], [I], 40, posterior), "Intervention");
    }

    [Fact]
    public void An_unfinished_epidemic_and_twin_names_are_reported()
    {
        Assert.Contains("not over on day 30", Assert.Single(Comparison.Run([Free], [I], 30).Notes), StringComparison.Ordinal);
        Check.Refused<ArgumentException>(() => Comparison.Run([Free, Free], [I], 30), "Named");
    }
}
