using System.Runtime.CompilerServices;

namespace EpiLib;

/// <summary>See <see cref="Forecaster.HeldBeta(double, double, int)"/>.</summary>
internal sealed class HeldBeta(double? population, double gamma, int window) : RegionForecaster(Invariant($"SIR, β held at its {window}-day mean"), Checked(window))
{
    private readonly SirDay? _fixed = population is { } people ? new(people, gamma) : null;

    // Kept between forecasts only for speed: each path is made to follow its history, whatever it followed before.
    private readonly Dictionary<(string Region, double Population), (SirDay Model, ExactPath Path)> _paths = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Forecast One(History region, int days)
    {
        var people = _fixed?.Population ?? region.Population
            ?? throw new ArgumentException($"'{Name}' needs a population. Give one to History.Of, or to Forecaster.HeldBeta.");
        lock (_paths)
        {
            if (!_paths.TryGetValue((region.Region, people), out var own))
            {
                var sir = _fixed ?? new(people, gamma);
                _paths[(region.Region, people)] = own = (sir, new(sir));
            }

            own.Path.Follow(region.Counts);
            var beta = own.Path.Beta(LeastDays).Average();
            var (total, infected) = own.Path.End;

            // After a backlog beta can be so large that a one-day step is unstable. Scaling both rates shortens the step.
            var parts = (int)Math.Clamp(Math.Ceiling(beta / 2), 1, 10_000);
            var stepper = parts == 1 ? own.Model : new SirDay(people, gamma / parts);
            var totals = new double[days];
            for (var step = 0; step < days * parts; step++)
            {
                (var added, infected) = stepper.Step(total, infected, beta / parts);
                totals[step / parts] = total += added;
            }

            return new(region.Counts, totals, null, []);
        }
    }

    private static int Checked(int window) => window >= 1 ? window : throw new ArgumentException(Invariant($"The window is {window} days. Give 1 or more."));
}
