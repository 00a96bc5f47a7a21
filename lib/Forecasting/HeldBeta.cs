using System.Runtime.CompilerServices;

namespace EpiLib;

/// <summary>See <see cref="Forecaster.HeldBeta"/>.</summary>
internal sealed class HeldBeta(SirDay model, int window) : IForecaster
{
    // Kept between forecasts only for speed: it is made to follow each history, whatever it followed before.
    private readonly ExactPath _path = new(model);

    public string Name { get; } = window >= 1
        ? Invariant($"SIR, β held at its {window}-day mean")
        : throw new ArgumentException(Invariant($"The window is {window} days. Give 1 or more."));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Forecast Forecast(CaseSeries history, int days)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(days);
        if (history.Days < window)
        {
            throw new ArgumentException(Invariant(
                $"A {window}-day mean of beta needs {window} days of history, and on {history.End:O} there are {history.Days}. Start later, or use a shorter window."));
        }

        lock (_path)
        {
            _path.Follow(history);
            var beta = _path.Beta(window).Average();
            var (total, infected) = _path.End;

            // After a backlog beta can be so large that a one-day step is unstable. Scaling both rates shortens the step.
            var parts = (int)Math.Clamp(Math.Ceiling(beta / 2), 1, 10_000);
            var stepper = parts == 1 ? model : new SirDay(model.Population, model.Gamma / parts);
            var totals = new double[days];
            for (var step = 0; step < days * parts; step++)
            {
                (var added, infected) = stepper.Step(total, infected, beta / parts);
                totals[step / parts] = total += added;
            }

            return new(history.End, totals);
        }
    }
}
