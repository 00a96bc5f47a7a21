using System.Runtime.CompilerServices;

namespace EpiLib;

/// <summary>
/// The day-by-day solution. Following a second series reuses the days on which it agrees with the first, which saves work
/// and changes no result: each day depends on earlier targets alone.
/// </summary>
internal sealed class ExactPath(SirDay model)
{
    private readonly List<Day> _days = [];

    /// <summary>The total and the infected on the last day.</summary>
    public (double Total, double Infected) End => (_days[^1].Total, _days[^1].Infected);

    /// <summary>Beta on days 1..n, or on the last few of them.</summary>
    public double[] Beta(int last = int.MaxValue) => [.. _days.Skip(Math.Max(1, _days.Count - last)).Select(day => day.Beta)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Follow(CaseSeries cases)
    {
        model.Check(cases);
        var targets = Isotonic.Fit(cases.Values);
        var kept = 0;
        for (var day = 0; day < Math.Min(_days.Count, targets.Length) && _days[day].Target.Equals(targets[day]); day++)
        {
            kept = double.IsNaN(targets[day]) ? kept : day + 1;
        }

        _days.RemoveRange(kept, _days.Count - kept);
        if (kept == 0)
        {
            _days.Add(new(targets[0], 0, targets[0], targets[0]));
        }

        while (_days.Count < targets.Length)
        {
            var known = Array.FindIndex(targets, _days.Count, double.IsFinite);
            var beta = Solve(_days[^1], targets[known], known - _days.Count + 1);
            while (_days.Count <= known)
            {
                var (added, infected) = model.Step(_days[^1].Total, _days[^1].Infected, beta);
                _days.Add(new(targets[_days.Count], beta, _days[^1].Total + added, infected));
            }
        }
    }

    /// <summary>The ways in which the path misses the series that it last followed.</summary>
    public IEnumerable<string> Warnings(CaseSeries cases)
    {
        var pooled = _days.Where((day, i) => !day.Target.Equals(cases[i])).Count();
        if (pooled > 0)
        {
            yield return Invariant(
                $"With beta ≥ 0 the model's total cannot fall, so no fit is exact: the best one holds beta at 0 around each fall, and misses the data on {pooled} of the days.");
        }

        var missed = _days.Index().Where(day => Math.Abs(day.Item.Total - day.Item.Target) > 1e-9 * day.Item.Target).ToArray();
        if (missed.Length > 0)
        {
            yield return Invariant(
                $"No beta takes the model to the total on {missed.Length} of the days, first on {cases.Start.AddDays(missed[0].Index):O}: the rise is too steep for a one-day step, or nobody is left infected. Try a larger population, a smaller gamma or a later start.");
        }
    }

    /// <summary>The constant beta that reaches a target in so many days: Newton's method on the log of the rise, kept inside a bracket.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Solve(Day from, double target, int days)
    {
        var wanted = target - from.Total;
        if (target == from.Target && wanted <= 1e-9 * target || wanted <= 0 || from.Infected < 1e-290)
        {
            return 0;
        }

        var exposure = days * from.Infected * (1 - from.Total / model.Population);
        double low = 0, high = double.PositiveInfinity, beta = Math.Log(1 + wanted / exposure);
        for (var round = 0; round < 200; round++)
        {
            var (rise, slope) = Rise(from, beta, days);
            if (Math.Abs(rise - wanted) <= 1e-14 * wanted)
            {
                return beta;
            }

            if (rise < wanted && slope > 0)
            {
                low = beta;
            }
            else
            {
                high = beta;
            }

            var newton = beta * Math.Pow(wanted / rise, rise / (slope * beta));
            beta = newton > low && newton < high ? newton : double.IsFinite(high) ? (low + high) / 2 : 2 * beta;
            if (beta == low || beta == high)
            {
                break;
            }
        }

        return low;
    }

    /// <summary>The cases added in so many days, and their derivative by beta. NaN if the step breaks down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Rise, double Slope) Rise(Day from, double beta, int days)
    {
        double rise = 0, infected = from.Infected, dy = 0, di = 0;
        for (var day = 0; day < days; day++)
        {
            var d = model.Linearise(from.Total + rise, infected, beta);
            (rise, infected) = (d.New >= 0 && d.Infected >= 0 ? rise + d.New : double.NaN, d.Infected);
            (dy, di) = (dy + d.NewY * dy + d.NewI * di + d.NewBeta, d.InfectedY * dy + d.InfectedI * di + d.InfectedBeta);
        }

        return (rise, dy);
    }

    private readonly record struct Day(double Target, double Beta, double Total, double Infected);
}
