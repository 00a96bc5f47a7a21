namespace EpiLib;

/// <summary>One forecast of a count, scored against what happened. Lower scores are better.</summary>
public sealed class Score
{
    /// <summary>Scores a forecast. The region and the origin pair it with a rival's.</summary>
    public Score(string region, DateOnly origin, Quantiles forecast, double observed)
    {
        if (!(double.IsFinite(observed) && observed >= 0))
        {
            throw new ArgumentException(Invariant($"The count observed for the forecast of {origin:O} is {observed}. Score only counts of 0 or more."));
        }

        (Region, Origin, Forecast, Observed) = (region, origin, forecast, observed);
        var (levels, values) = (forecast.Levels, forecast.Values);
        var share = 2.0 / levels.Count;
        (Overprediction, Underprediction) = (share / 2 * Math.Max(0, forecast.Median - observed), share / 2 * Math.Max(0, observed - forecast.Median));
        for (var i = 0; i < levels.Count / 2; i++)
        {
            var (low, high) = (values[i], values[^(i + 1)]);
            Dispersion += share * levels[i] * (high - low);
            Overprediction += share * Math.Max(0, low - observed);
            Underprediction += share * Math.Max(0, observed - high);
        }
    }

    /// <summary>The region's name.</summary>
    public string Region { get; }

    /// <summary>The date on which the forecast was made.</summary>
    public DateOnly Origin { get; }

    /// <summary>What was forecast.</summary>
    public Quantiles Forecast { get; }

    /// <summary>What happened.</summary>
    public double Observed { get; }

    /// <summary>The weighted interval score: the sum of its three parts, in the units of the count. For a point forecast, the absolute error.</summary>
    public double Wis => Dispersion + Overprediction + Underprediction;

    /// <summary>The part of the WIS that is due to the intervals' width.</summary>
    public double Dispersion { get; }

    /// <summary>The part that is due to intervals above the count.</summary>
    public double Overprediction { get; }

    /// <summary>The part that is due to intervals below the count.</summary>
    public double Underprediction { get; }

    /// <summary>How far the median is from the count.</summary>
    public double AbsoluteError => Math.Abs(Forecast.Median - Observed);

    /// <summary>From -1, if every quantile is below the count, to 1, if every one is above: the share of the narrowest interval that reaches it.</summary>
    public double Bias
    {
        get
        {
            var quantiles = Forecast.Levels.Zip(Forecast.Values, (level, value) => (Level: level, Value: value));
            return Observed == Forecast.Median ? 0
                : Observed < Forecast.Median ? 1 - 2 * quantiles.LastOrDefault(q => q.Value <= Observed, (Level: 0, Value: 0)).Level
                : 1 - 2 * quantiles.FirstOrDefault(q => q.Value >= Observed, (Level: 1, Value: 0)).Level;
        }
    }

    /// <summary>Whether the count is in a central interval, such as 0.95, ends included.</summary>
    public bool Covers(double share) => Forecast.Central(share) is var (low, high) && low <= Observed && Observed <= high;

    /// <summary>The score of log(1 + count), in which a miss by a given factor costs the same in a wave as between waves.</summary>
    public Score OnLogScale() => new(Region, Origin, Forecast.Map(double.LogP1), double.LogP1(Observed));
}
