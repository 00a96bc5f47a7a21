using MathNet.Numerics.Distributions;

namespace EpiLib;

/// <summary>A parameter, or a compartment's start, that is to be estimated between two bounds.</summary>
public sealed class Unknown
{
    private readonly double _origin;
    private readonly double _span;

    private Unknown(Symbol symbol, double low, double high, bool isLog, IContinuousDistribution? prior)
    {
        if (!(double.IsFinite(high - low) && low < high && (low > 0 || !isLog) && (low >= 0 || symbol is not Compartment)))
        {
            throw new ArgumentException(Invariant(
                $"{symbol.Name} cannot lie between {low} and {high}. Give finite bounds, the lower first: above 0 on a log scale, and 0 or more for people."));
        }

        (Symbol, Low, High, IsLog, Prior) = (symbol, low, high, isLog, prior);
        (_origin, _span) = isLog ? (Math.Log(low), Math.Log(high / low)) : (low, high - low);
    }

    /// <summary>What is estimated.</summary>
    public Symbol Symbol { get; }

    internal double Low { get; }

    internal double High { get; }

    internal bool IsLog { get; }

    internal IContinuousDistribution? Prior { get; }

    /// <summary>An unknown whose prior is flat between its bounds.</summary>
    public static Unknown Between(Symbol symbol, double low, double high) => new(symbol, low, high, isLog: false, null);

    /// <summary>An unknown that may span powers of ten. It is searched on a log scale, and its prior is flat on that scale.</summary>
    public static Unknown LogBetween(Symbol symbol, double low, double high) => new(symbol, low, high, isLog: true, null);

    /// <summary>Replaces the flat prior with a Math.NET distribution of the value, cut off at the bounds. Only MCMC uses priors.</summary>
    public Unknown WithPrior(IContinuousDistribution prior) => new(Symbol, Low, High, IsLog, prior);

    /// <summary>The value at a place from 0 (the lower bound) to 1 (the upper). Searches and samplers work in places.</summary>
    internal double Value(double place) => place <= 0 ? Low : place >= 1 ? High : IsLog ? Math.Exp(_origin + _span * place) : _origin + _span * place;

    internal double Place(double value) => ((IsLog ? Math.Log(value) : value) - _origin) / _span;

    /// <summary>The derivative of the value by the place.</summary>
    internal double Stretch(double place) => IsLog ? _span * Value(place) : _span;

    /// <summary>The log of the prior density of the place, up to a constant.</summary>
    internal double LogPrior(double place) => Prior is null ? 0 : Prior.DensityLn(Value(place)) + Math.Log(Stretch(place));
}
