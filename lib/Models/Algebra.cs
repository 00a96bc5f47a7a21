using System.Diagnostics;

namespace EpiLib;

/// <summary>
/// Differentiation and substitution. Formulas share sub-formulas (a Runge-Kutta step uses each stage several times),
/// so every walk visits a node once, and its result shares in the same way.
/// </summary>
internal static class Algebra
{
    public static Expr[] Derivatives(IEnumerable<Expr> formulas, Symbol by) => Rewrite<Expr>(formulas, (node, d) => node switch
    {
        Constant => 0,
        Symbol symbol => symbol.Equals(by) ? 1 : 0,
        Unary { Op: UnaryOp.Negate } u => -d(u.Operand),
        Unary { Op: UnaryOp.Exp } u => u * d(u.Operand),
        Unary { Op: UnaryOp.Log } u => d(u.Operand) / u.Operand,
        Unary { Op: UnaryOp.Positive } u => new Unary(UnaryOp.Step, u.Operand) * d(u.Operand),
        Unary { Op: UnaryOp.Step } => 0,
        Unary { Op: UnaryOp.LogOfPositive } u => d(u.Operand) / u.Operand,
        Binary { Op: BinaryOp.Add } b => d(b.Left) + d(b.Right),
        Binary { Op: BinaryOp.Subtract } b => d(b.Left) - d(b.Right),
        Binary { Op: BinaryOp.Multiply } b => d(b.Left) * b.Right + b.Left * d(b.Right),
        Binary { Op: BinaryOp.Divide } b => (d(b.Left) - b * d(b.Right)) / b.Right,
        Binary { Op: BinaryOp.Power } b => b.Right * b.Left.Pow(b.Right - 1) * d(b.Left) + b * new Unary(UnaryOp.LogOfPositive, b.Left) * d(b.Right),
        _ => throw new UnreachableException(),
    });

    public static Expr[] Substitute(IEnumerable<Expr> formulas, IReadOnlyDictionary<Symbol, Expr> values) =>
        Rewrite<Expr>(formulas, (node, s) => node switch
        {
            Constant => node,
            Symbol symbol => values.GetValueOrDefault(symbol, symbol),
            Unary { Op: UnaryOp.Negate } u => -s(u.Operand),
            Unary u => new Unary(u.Op, s(u.Operand)),
            Binary { Op: BinaryOp.Add } b => s(b.Left) + s(b.Right),
            Binary { Op: BinaryOp.Subtract } b => s(b.Left) - s(b.Right),
            Binary { Op: BinaryOp.Multiply } b => s(b.Left) * s(b.Right),
            Binary { Op: BinaryOp.Divide } b => s(b.Left) / s(b.Right),
            Binary { Op: BinaryOp.Power } b => s(b.Left).Pow(s(b.Right)),
            _ => throw new UnreachableException(),
        });

    /// <summary>The value of a small formula, for which compiling would cost more than it saves.</summary>
    public static double Evaluate(Expr formula, Func<Symbol, double> value) => formula switch
    {
        Constant c => c.Value,
        Symbol symbol => value(symbol),
        Unary u => Operations.Of(u.Op)(Evaluate(u.Operand, value)),
        Binary b => Operations.Of(b.Op)(Evaluate(b.Left, value), Evaluate(b.Right, value)),
        _ => throw new UnreachableException(),
    };

    /// <summary>The symbols of a formula, from left to right, with repeats.</summary>
    public static IEnumerable<Symbol> Symbols(Expr formula) => formula switch
    {
        Symbol symbol => [symbol],
        Unary u => Symbols(u.Operand),
        Binary b => Symbols(b.Left).Concat(Symbols(b.Right)),
        _ => [],
    };

    /// <summary>Applies a rule once to each distinct node. The rule is handed the function that does so for a child.</summary>
    public static T[] Rewrite<T>(IEnumerable<Expr> formulas, Func<Expr, Func<Expr, T>, T> rule)
    {
        var done = new Dictionary<Expr, T>();
        return [.. formulas.Select(Visit)];

        T Visit(Expr node) => done.TryGetValue(node, out var result) ? result : done[node] = rule(node, Visit);
    }
}
