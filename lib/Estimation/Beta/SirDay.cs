using System.Runtime.CompilerServices;

namespace EpiLib;

/// <summary>
/// One RK4 day of <see cref="Sir.Model"/> and its exact derivatives, compiled from the declaration. The state is the
/// cumulative count Y = N - S and the infected I, because S would lose a first few cases to rounding. Not thread-safe.
/// </summary>
internal sealed class SirDay
{
    // Past about 2.78 a one-day RK4 step is unstable.
    private const double LargestGamma = 2.5;

    private static readonly Parameter Total = new("Y");
    private static readonly Parameter PerHead = new("perHead");
    private static readonly Symbol[] Inputs = [Total, Sir.I, Sir.Beta, Sir.Gamma, Sir.N, PerHead];
    private static readonly Expr[] Day = DayFormulas();
    private static readonly Compiled PlainCode = Compiler.Compile(Inputs, Day);
    private static readonly Compiled LinearCode = Compiler.Compile(Inputs, [.. Day, .. Inputs[..3].SelectMany(x => Algebra.Derivatives(Day, x))]);

    private readonly double[] _in;
    private readonly double[] _out = new double[8];

    public SirDay(double population, double gamma)
    {
        if (!(double.IsFinite(population) && population > 1))
        {
            throw new ArgumentException(Invariant($"The population is {population}. Give the number of people in the region, above 1."));
        }

        if (gamma is not (> 0 and <= LargestGamma))
        {
            throw new ArgumentException(Invariant(
                $"gamma is {gamma}. Give one over the infectious period in days (0.1 for ten days): above 0, and at most {LargestGamma}, past which a one-day step is unstable."));
        }

        (Population, Gamma) = (population, gamma);
        _in = [0, 0, 0, gamma, population, 1 / population];
    }

    public double Population { get; }

    public double Gamma { get; }

    /// <summary>Refuses a series that this model cannot start from or cannot hold.</summary>
    public void Check(CaseSeries cases)
    {
        if (cases[0] == 0)
        {
            throw new ArgumentException(Invariant($"The series starts with no case, on {cases.Start:O}, so nobody can be infected. Call FromFirstCase() on it."));
        }

        if (cases.Days == 0)
        {
            throw new ArgumentException(Invariant($"The series has one day only, {cases.Start:O}. Give at least one more after the first case."));
        }

        if (Array.FindIndex(cases.Values, total => total >= Population) is var day and >= 0)
        {
            throw new ArgumentException(Invariant(
                $"The total reaches {cases[day]:#,0.##} on {cases.Start.AddDays(day):O}, but the population is {Population:#,0.##}. The SIR model infects each person once at most: give a larger population, or fewer days."));
        }
    }

    /// <summary>The day's new cases, and the infected at its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double New, double Infected) Step(double total, double infected, double beta)
    {
        (_in[0], _in[1], _in[2]) = (total, infected, beta);
        PlainCode(_in, _out);
        return (_out[0], _out[1]);
    }

    /// <summary>As <see cref="Step"/>, with the derivatives of both results.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Linear Linearise(double total, double infected, double beta)
    {
        (_in[0], _in[1], _in[2]) = (total, infected, beta);
        var o = _out;
        LinearCode(_in, o);
        return new(o[0], o[1], o[2], o[3], o[4], o[5], o[6], o[7]);
    }

    private static Expr[] DayFormulas()
    {
        Expr[] rates = [-Sir.Model.Equation(Sir.S), Sir.Model.Equation(Sir.I)];
        return FixedStep.Rk4Step(
            (x, _) => Algebra.Substitute(rates, new Dictionary<Symbol, Expr> { [Sir.S] = Sir.N - Total - x[0], [Sir.I] = x[1], [Sir.N] = 1 / PerHead }),
            [0, Sir.I],
            1);
    }

    /// <summary>New cases and infected after a day, and their derivatives by Y, by I and by beta.</summary>
    public readonly record struct Linear(
        double New, double Infected, double NewY, double InfectedY, double NewI, double InfectedI, double NewBeta, double InfectedBeta);
}
