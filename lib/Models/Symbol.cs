namespace EpiLib;

/// <summary>A named quantity in a formula. Two symbols of the same kind and name are the same symbol.</summary>
public abstract class Symbol : Expr
{
    private protected Symbol(string name)
    {
        if (string.IsNullOrEmpty(name) || !char.IsLetter(name[0]) || !name.All(c => char.IsLetterOrDigit(c) || c == '_'))
        {
            throw new ArgumentException(
                $"'{name}' cannot name a symbol. Start with a letter and use only letters, digits and '_', as in beta_1.");
        }

        Name = name;
    }

    /// <summary>The name. Greek names (<c>beta</c>) and suffixes (<c>k1</c>, <c>e_Q</c>) are typeset as such.</summary>
    public string Name { get; }

    /// <inheritdoc/>
    public sealed override bool Equals(object? obj) => obj is Symbol other && other.GetType() == GetType() && other.Name == Name;

    /// <inheritdoc/>
    public sealed override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);
}

/// <summary>A group of people in the same state, such as the susceptible.</summary>
/// <param name="name">Letters, digits and underscores, starting with a letter.</param>
public sealed class Compartment(string name) : Symbol(name)
{
    /// <summary>Several compartments at once: <c>var (S, I, R) = Compartment.Named("S", "I", "R");</c></summary>
    public static Compartment[] Named(params string[] names) => [.. names.Select(name => new Compartment(name))];
}

/// <summary>A number that a model needs from outside, such as a rate per day. It may vary in time: see <see cref="Schedule"/>.</summary>
/// <param name="name">Letters, digits and underscores, starting with a letter.</param>
public sealed class Parameter(string name) : Symbol(name)
{
    /// <summary>Several parameters at once: <c>var (beta, gamma) = Parameter.Named("beta", "gamma");</c></summary>
    public static Parameter[] Named(params string[] names) => [.. names.Select(name => new Parameter(name))];
}

/// <summary>A quantity that the library adds to a model's equations. Being of its own kind, it clashes with no name of the user's.</summary>
internal sealed class Auxiliary(string name) : Symbol(name);
