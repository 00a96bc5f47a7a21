using CsCheck;

namespace EpiLib.Tests;

public class ExprTests
{
    private static readonly Parameter X = new("x"), Y = new("y");

    [Fact]
    public void Compiled_formulas_agree_with_arithmetic() => Check.ForAll(Gen.Select(Check.Between(0.1, 3), Check.Between(0.1, 3)), p =>
    {
        var (x, y) = p;
        Expr formula = -(X - -Y) / (1 / Y) + Expr.Exp(X * -1) * Expr.Log(Y + 2) - X.Pow(Y) + (0 - Y) * 1;
        Assert.Equal(-(x + y) * y + Math.Exp(-x) * Math.Log(y + 2) - Math.Pow(x, y) - y, Evaluate(formula, x, y), 1e-12);
    });

    [Fact]
    public void Derivatives_of_random_formulas_agree_with_finite_differences() =>
        Check.ForAll(Gen.Select(Formulas(4), Check.Between(0.5, 1.5), Check.Between(0.5, 1.5)), p =>
        {
            var (formula, x, y) = p;
            var numeric = (Evaluate(formula, x + 1e-6, y) - Evaluate(formula, x - 1e-6, y)) / 2e-6;
            Assert.Equal(numeric, Evaluate(formula.Derivative(X), x, y), 1e-6 * (1 + Math.Abs(numeric) + Evaluate(formula, x, y)));
        });

    [Fact]
    public void A_constant_power_has_a_derivative_at_zero() => Assert.Equal(0, Evaluate(X.Pow(2).Derivative(X), 0, 0));

    [Fact]
    public void Formulas_are_written_with_the_brackets_they_need()
    {
        var (beta, k1, eQ) = Parameter.Named("beta", "k1", "e_Q");
        Assert.Equal("β·(x + y)/(k₁·y) − (x − y)", (beta * (X + Y) / (k1 * Y) - (X - Y)).ToString());
        Assert.Equal(@"\frac{\beta k_{1}}{e_{Q}} \left(x + 1\right)^{y} \cdot 2", (beta * k1 / eQ * (X + 1).Pow(Y) * 2).ToTex());
    }

    [Fact]
    public void Symbols_are_equal_by_kind_and_name()
    {
        Assert.Equal(new Parameter("beta"), Sir.Beta);
        Assert.NotEqual<Symbol>(new Parameter("S"), Sir.S);
    }

    [Fact]
    public void Bad_names_are_refused()
    {
        Check.Refused<ArgumentException>(() => new Compartment("</b>"), "cannot name a symbol");
        Assert.StartsWith("3 names were given for 2", Assert.Throws<ArgumentException>(() => { var (_, _) = Compartment.Named("S", "I", "R"); }).Message, StringComparison.Ordinal);
    }

    private static double Evaluate(Expr formula, double x, double y)
    {
        double[] values = [x, y];
        Compiler.Compile([X, Y], [formula])(values, values);
        return values[0];
    }

    /// <summary>Formulas that stay positive and moderate.</summary>
    private static Gen<Expr> Formulas(int depth) => depth == 0
        ? Gen.OneOfConst<Expr>(X, X, Y, 1, 1.5)
        : Gen.Select(Gen.Int[0, 5], Formulas(depth - 1), Formulas(depth - 1), (op, a, b) =>
            op switch { 0 => a + b, 1 => a * b, 2 => a / b, 3 => a.Pow(b / (1 + b)), 4 => Expr.Log(1 + a), _ => 2 - Expr.Exp(-a) });
}
