namespace EpiLib;

/// <summary>People moving at a rate, in people per day. Declare one with <see cref="Model.Flow"/>.</summary>
public sealed class Flow
{
    internal Flow(Compartment? from, Compartment? to, Expr rate)
    {
        if (Equals(from, to))
        {
            throw new ArgumentException($"A flow from {from?.Name} to {to?.Name} moves nobody. Give it two different compartments.");
        }

        (From, To, Rate) = (from, to, rate);
    }

    /// <summary>Where they come from; null for births and arrivals.</summary>
    public Compartment? From { get; }

    /// <summary>Where they go; null for deaths and departures.</summary>
    public Compartment? To { get; }

    /// <summary>How many move per day.</summary>
    public Expr Rate { get; }

    /// <summary>The two ends, such as <c>S → I</c>.</summary>
    public override string ToString() => $"{From?.Name ?? "outside"} → {To?.Name ?? "outside"}";
}
