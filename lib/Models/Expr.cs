namespace EpiLib;

/// <summary>
/// An immutable formula over compartments, parameters and numbers, written with the usual operators:
/// <c>beta * S * I / N</c>.
/// </summary>
public abstract class Expr
{
    private protected Expr()
    {
    }

    /// <summary>A number as a formula.</summary>
    public static implicit operator Expr(double value) => new Constant(value);

    /// <summary>The sum of two formulas.</summary>
    public static Expr operator +(Expr a, Expr b) => (a, b) switch
    {
        (Constant x, Constant y) => x.Value + y.Value,
        (Constant { Value: 0 }, _) => b,
        (_, Constant { Value: 0 }) => a,
        (_, Unary { Op: UnaryOp.Negate } y) => a - y.Operand,
        _ => new Binary(BinaryOp.Add, a, b),
    };

    /// <summary>The difference of two formulas.</summary>
    public static Expr operator -(Expr a, Expr b) => (a, b) switch
    {
        (Constant x, Constant y) => x.Value - y.Value,
        (Constant { Value: 0 }, _) => -b,
        (_, Constant { Value: 0 }) => a,
        (_, Unary { Op: UnaryOp.Negate } y) => a + y.Operand,
        _ => new Binary(BinaryOp.Subtract, a, b),
    };

    /// <summary>The product of two formulas.</summary>
    public static Expr operator *(Expr a, Expr b) => (a, b) switch
    {
        (Constant x, Constant y) => x.Value * y.Value,
        (Constant { Value: 0 }, _) or (_, Constant { Value: 0 }) => 0,
        (Constant { Value: 1 }, _) => b,
        (_, Constant { Value: 1 }) => a,
        (Constant { Value: -1 }, _) => -b,
        (_, Constant { Value: -1 }) => -a,
        _ => new Binary(BinaryOp.Multiply, a, b),
    };

    /// <summary>The quotient of two formulas.</summary>
    public static Expr operator /(Expr a, Expr b) => (a, b) switch
    {
        (Constant { Value: 0 }, _) or (_, Constant { Value: 1 }) => a,
        (_, Binary { Op: BinaryOp.Divide, Left: Constant { Value: 1 } } inverse) => a * inverse.Right,
        _ => new Binary(BinaryOp.Divide, a, b),
    };

    /// <summary>The negative of a formula.</summary>
    public static Expr operator -(Expr a) => a switch
    {
        Constant x => 0 - x.Value,
        Unary { Op: UnaryOp.Negate } x => x.Operand,
        _ => new Unary(UnaryOp.Negate, a),
    };

    /// <summary>The exponential of a formula.</summary>
    public static Expr Exp(Expr power) => new Unary(UnaryOp.Exp, power);

    /// <summary>The natural logarithm of a formula.</summary>
    public static Expr Log(Expr value) => new Unary(UnaryOp.Log, value);

    /// <summary>A formula where it is above 0, and 0 elsewhere.</summary>
    public static Expr Positive(Expr value) => new Unary(UnaryOp.Positive, value);

    /// <summary>
    /// This formula raised to a power, as in <c>I.Pow(alpha)</c>. A fractional power of 0 or less is 0, so that a
    /// compartment can run empty.
    /// </summary>
    public Expr Pow(Expr exponent) => exponent switch
    {
        Constant { Value: 0 } => 1,
        Constant { Value: 1 } => this,
        _ => new Binary(BinaryOp.Power, this, exponent),
    };

    /// <summary>The exact partial derivative with respect to a compartment or a parameter.</summary>
    public Expr Derivative(Symbol by) => Algebra.Derivatives([this], by)[0];

    /// <summary>The formula in TeX, without delimiters.</summary>
    public string ToTex() => Notation.Tex.Write(this);

    /// <summary>The formula as plain text, such as <c>β·S·I/N</c>.</summary>
    public override string ToString() => Notation.Plain.Write(this);
}

internal enum UnaryOp
{
    Negate,
    Exp,
    Log,
    Positive,

    /// <summary>1 above 0, else 0: the derivative of <see cref="Positive"/>.</summary>
    Step,

    /// <summary>The logarithm above 0, else 0: a factor in the derivative of a power.</summary>
    LogOfPositive,
}

internal enum BinaryOp
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

internal sealed class Constant(double value) : Expr
{
    public double Value { get; } = value;
}

internal sealed class Unary(UnaryOp op, Expr operand) : Expr
{
    public UnaryOp Op { get; } = op;

    public Expr Operand { get; } = operand;
}

internal sealed class Binary(BinaryOp op, Expr left, Expr right) : Expr
{
    public BinaryOp Op { get; } = op;

    public Expr Left { get; } = left;

    public Expr Right { get; } = right;
}
