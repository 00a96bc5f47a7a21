using System.Diagnostics;
using System.Globalization;

namespace EpiLib;

/// <summary>Writes formulas for people, as TeX or as plain text, with no more brackets than they need.</summary>
internal sealed class Notation(bool tex)
{
    public static readonly Notation Tex = new(tex: true);
    public static readonly Notation Plain = new(tex: false);

    private static readonly Dictionary<string, char> Greek =
        ("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega "
            + "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega")
        .Split(' ').Zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ").ToDictionary();

    private enum Rank
    {
        Sum,
        Product,
        Power,
        Atom,
    }

    public string Write(Expr formula) => formula switch
    {
        Constant c => Number(c.Value),
        Symbol s => Name(s.Name),
        Unary { Op: UnaryOp.Negate } u => (tex ? "-" : "−") + Write(u.Operand, Rank.Product),
        Unary { Op: UnaryOp.Exp } u => tex ? $"e^{{{Write(u.Operand)}}}" : $"exp({Write(u.Operand)})",
        Unary { Op: UnaryOp.Positive } u => Bracket(u.Operand) + (tex ? "_{+}" : "₊"),
        Unary { Op: UnaryOp.Step } u => $"[{Write(u.Operand)} > 0]",
        Unary { Op: UnaryOp.Log or UnaryOp.LogOfPositive } u => (tex ? @"\ln" : "ln") + Bracket(u.Operand),
        Binary { Op: BinaryOp.Add } b => $"{Write(b.Left)} + {Write(b.Right)}",
        Binary { Op: BinaryOp.Subtract } b => $"{Write(b.Left)} {(tex ? "-" : "−")} {Write(b.Right, Rank.Product)}",
        Binary { Op: BinaryOp.Multiply } b => Product(Write(b.Left, Rank.Product), Write(b.Right, Rank.Product)),
        Binary { Op: BinaryOp.Divide } b when tex => $@"\frac{{{Write(b.Left)}}}{{{Write(b.Right)}}}",
        Binary { Op: BinaryOp.Divide } b => $"{Write(b.Left, Rank.Product)}/{Write(b.Right, Rank.Power)}",
        Binary { Op: BinaryOp.Power } b => $"{Write(b.Left, Rank.Atom)}^{(tex ? $"{{{Write(b.Right)}}}" : Write(b.Right, Rank.Atom))}",
        _ => throw new UnreachableException(),
    };

    private static Rank RankOf(Expr formula) => formula switch
    {
        Constant { Value: < 0 } or Unary { Op: UnaryOp.Negate } or Binary { Op: BinaryOp.Add or BinaryOp.Subtract } => Rank.Sum,
        Binary { Op: BinaryOp.Multiply or BinaryOp.Divide } => Rank.Product,
        Binary or Unary => Rank.Power,
        _ => Rank.Atom,
    };

    private string Write(Expr formula, Rank least) => RankOf(formula) < least ? Bracket(formula) : Write(formula);

    private string Bracket(Expr formula) => tex ? $@"\left({Write(formula)}\right)" : $"({Write(formula)})";

    private string Product(string left, string right) => left + (!tex ? "·" : char.IsAsciiDigit(right[0]) ? @" \cdot " : " ") + right;

    private string Number(double value)
    {
        var text = value.ToString("G6", CultureInfo.InvariantCulture);
        return tex && text.Split('E') is [var digits, var power]
            ? Invariant($@"{{{digits} \times 10^{{{int.Parse(power, CultureInfo.InvariantCulture)}}}}}")
            : text;
    }

    private string Name(string name)
    {
        var stem = new string([.. name.TakeWhile(char.IsLetter)]);
        var suffix = name[stem.Length..];
        var greek = Greek.TryGetValue(stem, out var letter);
        if (!tex)
        {
            return (greek ? letter.ToString() : stem) + (suffix.All(char.IsAsciiDigit) ? string.Concat(suffix.Select(digit => (char)('₀' + digit - '0'))) : suffix);
        }

        var subscript = suffix.Trim('_').Replace('_', ',');
        return (greek ? '\\' + stem : stem.Length == 1 ? stem : $@"\mathrm{{{stem}}}") + (subscript == "" ? "" : $"_{{{subscript}}}");
    }
}
