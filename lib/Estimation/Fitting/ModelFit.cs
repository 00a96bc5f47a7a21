using MathNet.Numerics.Statistics;

namespace EpiLib;

/// <summary>One unknown's best value and its 95% profile-likelihood interval.</summary>
/// <param name="Symbol">What was estimated.</param>
/// <param name="Value">The best value.</param>
/// <param name="Low">The interval's lower end; the lower bound, if the data do not rule that out.</param>
/// <param name="High">The interval's upper end; the upper bound, if the data do not rule that out.</param>
/// <param name="OnBound">Whether the best value is a bound.</param>
/// <param name="Identifiable">Whether the data, and not a bound, close the interval on both sides.</param>
public sealed record Estimate(Symbol Symbol, double Value, double Low, double High, bool OnBound, bool Identifiable);

/// <summary>The result of <see cref="FitProblem.Fit"/>.</summary>
public sealed class ModelFit
{
    private readonly Summit[] _summits;
    private readonly double[] _values;

    internal ModelFit(FitProblem problem, Summit[] summits)
    {
        (Problem, _summits, _values) = (problem, summits, problem.Likelihood.Values(summits[0].Places));
    }

    /// <summary>The scenario with the best values in it.</summary>
    public Scenario Scenario => Predictor.At(Problem.Scenario, Problem.Symbols, _values);

    /// <summary>Whether the best search ended at a maximum.</summary>
    public bool Converged => _summits[0].Converged;

    /// <summary>The log-likelihood, with its constants.</summary>
    public double LogLikelihood => _summits[0].Local.Value;

    /// <summary>Akaike's criterion; lower is better. It compares fits to the same data only.</summary>
    public double Aic => 2 * Problem.Freedom - 2 * LogLikelihood;

    /// <summary>The sum of squared differences between model and data, over all series.</summary>
    public double Sse => Problem.Likelihood.Sse(Problem.Likelihood.Predict(_values, 0), pooledOnly: false);

    /// <summary>Each unknown with its interval, worked out on first use. Intervals assume that the model and its noise are right.</summary>
    public IReadOnlyList<Estimate> Estimates => field ??= Profile();

    /// <summary>Whether it failed to converge, sits on a bound, is not identifiable, or has residuals that belie its noise.</summary>
    public IReadOnlyList<string> Notes => field ??= [.. Doubts()];

    internal FitProblem Problem { get; }

    /// <summary>The best value of an unknown.</summary>
    public double this[Symbol symbol] => _values[Problem.IndexOf(symbol)];

    /// <summary>The model's mean for any series, fitted or not, on each of its days, or on its <see cref="Observed.DaysUntil"/> a later day.</summary>
    public IReadOnlyList<double> Predict(Observed series, int? until = null)
    {
        var (likelihood, index) = Problem.For(series);
        var prediction = likelihood.Predict(_values, until ?? 0);
        return [.. series.DaysUntil(until ?? series.LastDay).Select(day => prediction.At(index, day))];
    }

    /// <summary>Data minus model, in standard deviations of the noise; NaN at a gap.</summary>
    public IReadOnlyList<double> Residuals(Observed series)
    {
        var (likelihood, index) = Problem.For(series);
        var spread = likelihood.Spread(index, _values, likelihood.Predict(_values, 0));
        return [.. series.Data.Zip(Predict(series), (seen, mean) => series.Noise.Residual(seen, mean, spread))];
    }

    /// <summary>The correlation of each residual with the next. Near 0 if the noise is independent, as the likelihood assumes.</summary>
    public double Autocorrelation(Observed series)
    {
        var residuals = Residuals(series);
        var pairs = residuals.Zip(residuals.Skip(1)).Where(pair => double.IsFinite(pair.First + pair.Second)).ToArray();
        return pairs.Length < 3 ? double.NaN : Correlation.Pearson(pairs.Select(pair => pair.First), pairs.Select(pair => pair.Second));
    }

    private Estimate[] Profile()
    {
        var limits = Work.Each(2 * _values.Length, i => Profiler.Limit(Problem.Likelihood, _summits[0], i / 2, i % 2 * 2 - 1));
        return [.. Problem.Unknowns.Select((unknown, i) => new Estimate(
            unknown.Symbol,
            _values[i],
            unknown.Value(limits[2 * i] ?? 0),
            unknown.Value(limits[2 * i + 1] ?? 1),
            _summits[0].Places[i] is <= 0 or >= 1,
            limits[2 * i] is not null && limits[2 * i + 1] is not null))];
    }

    private IEnumerable<string> Doubts()
    {
        if (!Converged)
        {
            yield return "The fit did not converge, so these are not the best values. Try more starts, narrower bounds or fewer unknowns.";
        }

        foreach (var (symbol, value, low, high, onBound, _) in Estimates.Where(estimate => !estimate.Identifiable))
        {
            yield return onBound
                ? Invariant($"{symbol.Name} sits on its bound, {value:G4}: the data would take it further. Widen the bound, or question the model.")
                : Invariant($"{symbol.Name} is not identifiable: anything from {low:G6} to {high:G6} fits about as well, and a bound, not the data, ends that range. Fix it from other knowledge.");
        }

        bool Outside(Summit other) => Problem.Likelihood.Values(other.Places).Zip(Estimates).Any(pair => pair.First < pair.Second.Low || pair.First > pair.Second.High);
        if (_summits.FirstOrDefault(other => other.Converged && LogLikelihood - other.Local.Value < 1.9 && Outside(other)) is { } rival)
        {
            yield return $"Another, separate answer fits about as well: {Problem.Describe(rival.Places)}. The intervals leave it out.";
        }

        var checks = Problem.Series.Select(series => (series.Name, series.Noise, Lag: Autocorrelation(series), Residuals: Residuals(series).Where(double.IsFinite).ToArray())).ToArray();
        if (checks.Where(c => c.Lag > Math.Max(0.5, 2.5 / Math.Sqrt(c.Residuals.Length))).Select(c => Invariant($"{c.Lag:F2} in '{c.Name}'")).ToArray() is [_, ..] correlated)
        {
            yield return $"Each residual is correlated with the next ({string.Join(", ", correlated)}), so the intervals and the AIC claim too much. Try a richer model{(Problem.Series.Any(s => s.Period == 0) ? ", or new counts in place of totals" : "")}.";
        }

        foreach (var (name, size) in checks.Where(c => !c.Noise.IsLeastSquares).Select(c => (c.Name, Size: c.Residuals.RootMeanSquare())).Where(c => c.Size > 2))
        {
            yield return Invariant($"'{name}' scatters {size:F1} times as much as its noise allows, so the intervals claim too much. Estimate the spread, as with a negative binomial.");
        }
    }
}
