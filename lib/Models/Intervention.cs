namespace EpiLib;

/// <summary>A change to one parameter, from the start of one day up to the start of another. Add it to a <see cref="Scenario"/>.</summary>
public sealed class Intervention
{
    private Intervention(Parameter parameter, double factor, double shift, double from, double until)
    {
        if (!(double.IsFinite(factor + shift) && double.IsFinite(from) && from < until))
        {
            throw new ArgumentException(Invariant(
                $"The intervention on {parameter.Name}, from day {from} until day {until}, is impossible. Give it a finite size, and an end after its start."));
        }

        (Parameter, Factor, Shift, From, Until) = (parameter, factor, shift, from, until);
    }

    internal Parameter Parameter { get; }

    internal double Factor { get; }

    internal double Shift { get; }

    internal double From { get; }

    internal double Until { get; }

    /// <summary>Multiplies a parameter: a factor of 0.7 on beta cuts contact by 30%.</summary>
    public static Intervention Scale(Parameter parameter, double factor, double from, double until = double.PositiveInfinity) => new(parameter, factor, 0, from, until);

    /// <summary>Adds to a parameter.</summary>
    public static Intervention Add(Parameter parameter, double amount, double from, double until = double.PositiveInfinity) => new(parameter, 1, amount, from, until);

    /// <summary>Replaces a parameter's value, and so cancels the interventions on it that were added before.</summary>
    public static Intervention Set(Parameter parameter, double value, double from, double until = double.PositiveInfinity) => new(parameter, 0, value, from, until);
}
