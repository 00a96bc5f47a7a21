using EpiLib;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using static EpiLib.Model;

namespace EpiKit.StandIns;

/// <summary>An invented epidemic of four waves in a SIRD model, and the cumulative counts that an agency might publish of it.</summary>
internal sealed class Epidemic
{
    private const double Gamma = 0.1;
    private const double Fatality = 0.02;

    // Sunday to Saturday: few reports at the weekend and on Monday, then a catch-up.
    private static readonly double[] Weekdays = [-0.45, -0.4, 0.25, 0.25, 0.25, 0.2, -0.1];
    private static readonly Compartment D = new("D");

    private static readonly Model Sird = Of(
        Flow(Sir.S, Sir.I, Sir.Beta * Sir.S * Sir.I / Sir.N),
        Flow(Sir.I, Sir.R, (1 - Fatality) * Sir.Gamma * Sir.I),
        Flow(Sir.I, D, Fatality * Sir.Gamma * Sir.I));

    private readonly Random _random;
    private readonly Trajectory _run;

    public Epidemic(int seed, double population, DateOnly start, DateOnly end)
    {
        (_random, Population, Start) = (new MersenneTwister(seed), population, start);
        var days = end.DayNumber - start.DayNumber;
        var waves = Waves();
        var beta = DayByDay.Identify(CaseSeries.Of(start, Enumerable.Range(0, days + 1).Select(day => waves(day))), population, Gamma).Beta;
        var outbreak = Sird.With(Sir.S, population - 1).With(Sir.I, 1).With(Sir.N, population).With(Sir.Gamma, Gamma);
        _run = Solver.Rk4().Solve(outbreak.With(Sir.Beta, Schedule.Daily(beta)), days);
    }

    public double Population { get; }

    public DateOnly Start { get; }

    /// <summary>Counts with a weekly rhythm of the given strength (0 to 1) and overdispersed noise of the given relative size.</summary>
    public Counts Publish(double rhythm, double noise) => new(
        Start,
        Observe([.. _run[Sir.S].Select(s => Population - s)], rhythm, noise),
        Observe(_run[D], rhythm, noise),
        Observe(_run[Sir.R], rhythm, noise));

    /// <summary>The cumulative curve to aim at: a Gompertz first wave from one case, three logistic waves, and a trickle.</summary>
    private Func<double, double> Waves()
    {
        var first = Population * Vary(0.016, 0.25);
        var pace = Vary(0.022, 0.1);
        (double Size, double Peak, double Width)[] later =
        [
            (Population * Vary(0.025, 0.25), Vary(275, 0.05), Vary(22, 0.15)),
            (Population * Vary(0.06, 0.25), Vary(410, 0.05), Vary(32, 0.15)),
            (Population * Vary(0.055, 0.25), Vary(700, 0.01), Vary(12, 0.15)),
        ];
        double Share(double day) => Math.Exp(-Math.Log(first) * Math.Exp(-pace * day));
        double Rest(double day) => later.Sum(w => w.Size / (1 + Math.Exp((w.Peak - day) / w.Width))) + 3e-5 * Population * day;
        return day => Share(day) * (first + Rest(day) - Rest(0));
    }

    private double Vary(double value, double spread) => value * Math.Exp(Normal.Sample(_random, 0, spread));

    private long[] Observe(IReadOnlyList<double> truth, double rhythm, double noise)
    {
        var totals = new long[truth.Count];
        totals[0] = (long)Math.Round(truth[0]);
        for (var day = 1; day < totals.Length; day++)
        {
            var mean = (truth[day] - truth[day - 1]) * (1 + rhythm * Weekdays[(int)Start.AddDays(day).DayOfWeek]);
            totals[day] = totals[day - 1] + Poisson.Sample(_random, Math.Max(1e-9, Vary(mean, noise) / Math.Exp(noise * noise / 2)));
        }

        return totals;
    }
}

/// <summary>Cumulative counts for each day from the first case.</summary>
internal sealed record Counts(DateOnly Start, long[] Cases, long[] Deaths, long[] Recovered)
{
    public long On(DateOnly date, long[] totals) => date < Start ? 0 : totals[date.DayNumber - Start.DayNumber];

    /// <summary>Holds back a tenth of the cases for a hundred days, and releases them on one.</summary>
    public Counts WithBacklog(int day) => this with
    {
        Cases = [.. Cases.Select((total, d) => d >= day - 100 && d < day ? total - (total - Cases[day - 100]) / 10 : total)],
    };

    /// <summary>Overstates the total on one day, so that it falls on the next.</summary>
    public Counts WithRevision(int day) => this with { Cases = [.. Cases.Select((total, d) => d == day ? Cases[d + 2] + 1 : total)] };
}
