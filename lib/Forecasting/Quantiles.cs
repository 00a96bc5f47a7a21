using System.Collections.Immutable;

namespace EpiLib;

/// <summary>An uncertain count: a median, and pairs of quantiles about it. They never cross, and none is negative.</summary>
public sealed class Quantiles
{
    private static readonly ImmutableArray<double> Standard = [0.01, 0.025, .. Enumerable.Range(1, 19).Select(step => Tidy(0.05 * step)), 0.975, 0.99];

    private readonly ImmutableArray<double> _levels;
    private readonly ImmutableArray<double> _values;

    private Quantiles(ImmutableArray<double> levels, ImmutableArray<double> values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]) || values[i] < (i == 0 ? 0 : values[i - 1]))
            {
                throw new ArgumentException(Invariant(
                    $"The quantile at level {levels[i]} is {values[i]}. Quantiles of a count are finite, 0 or more, and never fall as the level rises: correct or sort them."));
            }
        }

        (_levels, _values) = (levels, values);
    }

    /// <summary>The 23 levels that forecast hubs ask for: 0.01, 0.025, 0.05 to 0.95 in steps of 0.05, 0.975 and 0.99.</summary>
    public static IReadOnlyList<double> HubLevels { get; } = Standard;

    /// <summary>The levels, in rising order.</summary>
    public IReadOnlyList<double> Levels => _levels;

    /// <summary>The quantile at each level.</summary>
    public IReadOnlyList<double> Values => _values;

    /// <summary>The quantile at level 0.5.</summary>
    public double Median => _values[_values.Length / 2];

    /// <summary>The quantile at one of the <see cref="Levels"/>.</summary>
    public double this[double level] => _levels.IndexOf(Tidy(level)) is var i and >= 0
        ? _values[i]
        : throw new ArgumentException(Invariant($"There is no quantile at level {Tidy(level)}. Choose one of: {List(_levels)}."));

    /// <summary>The quantiles that a function gives at the <see cref="HubLevels"/>.</summary>
    public static Quantiles Of(Func<double, double> atLevel) => new(Standard, ImmutableArray.CreateRange(Standard, atLevel));

    /// <summary>Quantiles in any order. Levels are read to nine decimals, so 0.35000000000000003 is 0.35.</summary>
    public static Quantiles Of(IEnumerable<(double Level, double Value)> quantiles)
    {
        var sorted = quantiles.Select(q => (Level: Tidy(q.Level), q.Value)).Order().ToArray();
        ImmutableArray<double> levels = [.. sorted.Select(q => q.Level)];
        var paired = levels.Index().All(level => level.Item > 0 && level.Item == Tidy(1 - levels[^(level.Index + 1)]));
        return paired && levels.Contains(0.5) && levels.Distinct().Count() == levels.Length
            ? new(levels, [.. sorted.Select(q => q.Value)])
            : throw new ArgumentException($"The levels are {List(levels)}. Give 0.5, and pairs such as 0.025 and 0.975, each once and each between 0 and 1.");
    }

    /// <summary>The ends of the central interval that holds a share of the probability, such as 0.95.</summary>
    public (double Low, double High) Central(double share) => share is > 0 and < 1
        ? (this[(1 - share) / 2], this[(1 + share) / 2])
        : throw new ArgumentException(Invariant($"The interval's share is {share}. Give one between 0 and 1, such as 0.95."));

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Median:#,0.#} ({_values[0]:#,0.#} to {_values[^1]:#,0.#} at {100 * (1 - 2 * _levels[0]):0.#}%)");

    /// <summary>The quantiles of a function of the count, which must never fall.</summary>
    internal Quantiles Map(Func<double, double> rising) => new(_levels, ImmutableArray.CreateRange(_values, rising));

    private static double Tidy(double level) => Math.Round(level, 9);

    private static string List(IEnumerable<double> levels) => string.Join(", ", levels.Select(level => Invariant($"{level}")));
}
