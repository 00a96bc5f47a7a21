using MathNet.Numerics.LinearAlgebra;

namespace EpiLib;

/// <summary>A function to maximise, at a point: its value, its slope, and a curvature that is never negative.</summary>
internal sealed record Local(double Value, Vector<double> Slope, Matrix<double> Curvature);

/// <summary>The log-likelihood of a problem, as a function of the unknowns' places between their bounds. Thread-safe.</summary>
internal sealed class Likelihood
{
    private readonly Observed[] _series;
    private readonly Unknown[] _unknowns;
    private readonly Predictor _plain;
    private readonly Lazy<Predictor> _withDerivatives;
    private readonly int[] _spreads;
    private readonly int _pooled;
    private readonly double _smallestSse;

    public Likelihood(Scenario scenario, Observed[] series, Unknown[] unknowns, Solver solver)
    {
        Symbol[] symbols = [.. unknowns.Select(unknown => unknown.Symbol)];
        (_series, _unknowns, Days) = (series, unknowns, series.Max(s => s.LastDay));
        _plain = new(scenario, series, symbols, solver, derivatives: false);
        _withDerivatives = new(() => new(scenario, series, symbols, solver, derivatives: true));
        _spreads = [.. series.Select(s => Array.IndexOf<Expr>([.. symbols], s.Noise.Spread))];

        // Least squares cannot get closer to exact data than the solver's own error, and the log of the SSE must stay finite.
        var pooled = series.Where(s => s.Noise.IsLeastSquares).SelectMany(s => s.Data).Where(double.IsFinite).ToArray();
        (_pooled, _smallestSse) = (pooled.Length, 1e-14 * pooled.Sum(value => value * value) + 1e-300);
    }

    /// <summary>The last day with data.</summary>
    public int Days { get; }

    public double[] Values(double[] places)
    {
        var values = new double[places.Length];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = _unknowns[i].Value(places[i]);
        }

        return values;
    }

    public Prediction Predict(double[] values, int days) => _plain.Run(values, Math.Max(days, Days));

    /// <summary>The log-likelihood; minus infinity where the model cannot be run.</summary>
    public double At(double[] places)
    {
        try
        {
            var values = Values(places);
            return Total(_plain.Run(values, Days), values) is var total && double.IsFinite(total) ? total : double.NegativeInfinity;
        }
        catch (ArithmeticException)
        {
            return double.NegativeInfinity;
        }
    }

    /// <summary>Why the log-likelihood at a point is not finite.</summary>
    public string Obstacle(double[] places)
    {
        try
        {
            var values = Values(places);
            var prediction = _plain.Run(values, Days);
            return (
                from s in _series.Index()
                from point in s.Item.Days.Zip(s.Item.Data)
                let mean = prediction.At(s.Index, point.First)
                where !double.IsNaN(point.Second) && !double.IsFinite(s.Item.Noise.LogLikelihood(point.Second, mean, Spread(s.Index, values, prediction)))
                select Invariant($"'{s.Item.Name}' is {point.Second} on day {point.First}, which is impossible where the model gives {mean:G4}. Check the start and the noise, or mark that value as a gap."))
                .FirstOrDefault("Its derivatives, or the prior, are not finite. Check the bounds.");
        }
        catch (ArithmeticException e)
        {
            return e.Message;
        }
    }

    /// <summary>The value, the exact slope and the Fisher information; null where they are not finite.</summary>
    public Local? Expand(double[] places)
    {
        var values = Values(places);
        Prediction prediction;
        try
        {
            prediction = _withDerivatives.Value.Run(values, Days);
        }
        catch (ArithmeticException)
        {
            return null;
        }

        var size = values.Length;
        var (slope, curvature, row) = (new double[size], new double[size * size], new double[size]);
        double[] stretch = [.. _unknowns.Select((unknown, j) => unknown.Stretch(places[j]))];
        foreach (var (index, series) in _series.Index())
        {
            var spread = Spread(index, values, prediction);
            for (int i = 0, day = series.FirstDay; i < series.Data.Length; i++, day += series.Spacing)
            {
                if (double.IsNaN(series.Data[i]))
                {
                    continue;
                }

                var score = series.Noise.Score(series.Data[i], prediction.At(index, day), spread);
                for (var j = 0; j < size; j++)
                {
                    slope[j] += score.ByMean * (row[j] = prediction.At(index, day, j) * stretch[j]);
                    for (var k = 0; k <= j; k++)
                    {
                        curvature[k * size + j] = curvature[j * size + k] += score.MeanWeight * row[j] * row[k];
                    }
                }

                if (_spreads[index] is var own and >= 0)
                {
                    slope[own] += score.BySpread * stretch[own];
                    curvature[own * size + own] += score.SpreadWeight * stretch[own] * stretch[own];
                }
            }
        }

        var total = Total(prediction, values);
        return double.IsFinite(total + slope.Sum() + curvature.Sum()) ? new(total, CreateVector.Dense(slope), CreateMatrix.Dense(size, size, curvature)) : null;
    }

    /// <summary>The sum of squared errors, over all series or over those fitted by least squares.</summary>
    public double Sse(Prediction prediction, bool pooledOnly)
    {
        var sum = 0.0;
        for (var index = 0; index < _series.Length; index++)
        {
            var series = _series[index];
            for (int i = 0, day = series.FirstDay; i < series.Data.Length && (series.Noise.IsLeastSquares || !pooledOnly); i++, day += series.Spacing)
            {
                var miss = double.IsNaN(series.Data[i]) ? 0 : series.Data[i] - prediction.At(index, day);
                sum += miss * miss;
            }
        }

        return sum;
    }

    /// <summary>A series' standard deviation or dispersion. For least squares it is the one that fits best.</summary>
    public double Spread(int index, double[] values, Prediction prediction) =>
        _series[index].Noise.IsLeastSquares ? Math.Sqrt((Sse(prediction, pooledOnly: true) + _smallestSse) / _pooled)
        : _spreads[index] >= 0 ? values[_spreads[index]] : ((Constant)_series[index].Noise.Spread).Value;

    private double Total(Prediction prediction, double[] values)
    {
        var total = 0.0;
        for (var index = 0; index < _series.Length; index++)
        {
            var (series, spread) = (_series[index], Spread(index, values, prediction));
            var (squares, known) = (0.0, 0);
            for (int i = 0, day = series.FirstDay; i < series.Data.Length; i++, day += series.Spacing)
            {
                if (!double.IsNaN(series.Data[i]))
                {
                    var (seen, mean) = (series.Data[i], prediction.At(index, day));
                    total += series.Noise.IsCounts ? series.Noise.LogLikelihood(seen, mean, spread) : 0;
                    (squares, known) = (squares + (seen - mean) * (seen - mean), known + 1);
                }
            }

            // Gaussian terms share their logarithm, so they are taken together, at the root mean square miss.
            var typical = series.Noise.IsLeastSquares ? spread : Math.Sqrt(squares / known);
            total += series.Noise.IsCounts ? 0 : known * series.Noise.LogLikelihood(typical, 0, spread);
        }

        return total;
    }
}
