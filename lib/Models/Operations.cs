namespace EpiLib;

/// <summary>What each operation of a formula computes.</summary>
internal static class Operations
{
    public static Func<double, double> Of(UnaryOp op) => op switch
    {
        UnaryOp.Negate => Negate,
        UnaryOp.Exp => Math.Exp,
        UnaryOp.Log => Math.Log,
        UnaryOp.Positive => Positive,
        UnaryOp.Step => Step,
        _ => LogOfPositive,
    };

    public static Func<double, double, double> Of(BinaryOp op) => op switch
    {
        BinaryOp.Add => (a, b) => a + b,
        BinaryOp.Subtract => (a, b) => a - b,
        BinaryOp.Multiply => (a, b) => a * b,
        BinaryOp.Divide => (a, b) => a / b,
        _ => Power,
    };

    private static double Negate(double x) => -x;

    private static double Positive(double x) => x < 0 ? 0 : x;

    private static double Step(double x) => x > 0 ? 1 : 0;

    private static double LogOfPositive(double x) => x > 0 ? Math.Log(x) : 0;

    private static double Power(double x, double y) => x <= 0 && !double.IsInteger(y) ? 0 : Math.Pow(x, y);
}
