using static EpiLib.Sir;

namespace EpiLib.Bench;

/// <summary>A declared SIR model beside the same model written by hand, in C# and in C.</summary>
internal static class SolverBench
{
    private const int Days = 365;
    private const double Tolerance = 1e-8;
    private static readonly Scenario Outbreak = Sir.Outbreak(1e6, 0.3, 0.1);

    public static void Run(Report report)
    {
        foreach (var steps in (int[])[1, 10])
        {
            var solver = Solver.Rk4(1.0 / steps);
            var (ours, byHand) = (Measure.Of(() => solver.Solve(Outbreak, Days)), Measure.Of(() => ByHand(1e6, 0.3, 0.1, steps)));
            var agree = Math.Abs(solver.Solve(Outbreak, Days)[R][Days] / ByHand(1e6, 0.3, 0.1, steps)[2][Days] - 1) < 1e-12;
            report.Target(
                $"RK4 at {steps} a day: {1e6 * ours.Seconds:F1} µs, {ours.Seconds / byHand.Seconds:F2} times a hand-written loop (target: 1.5); {ours.Bytes:N0} bytes a run",
                agree && ours.Seconds <= 1.5 * byHand.Seconds);
        }

        var adaptive = Measure.Of(() => Solver.Adaptive(Tolerance).Solve(Outbreak, Days));
        var truth = Solver.Adaptive(1e-13).Solve(Outbreak, Days)[I][100];
        Console.WriteLine($"Adaptive at {Tolerance:G1}: {1e6 * adaptive.Seconds:F0} µs, relative error {Math.Abs(Solver.Adaptive(Tolerance).Solve(Outbreak, Days)[I][100] / truth - 1):G1}");
        foreach (var line in Peer.Run("Rscript", [Peer.Script("desolve.R"), Peer.Script("sir.c"), $"{Days}", $"{Tolerance}"]).Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            var cells = line.Split(' ');
            var (seconds, infected) = (double.Parse(cells[1], null), double.Parse(cells[2], null));
            report.Target(
                $"{seconds / adaptive.Seconds:F1} times faster than deSolve's {cells[0]} on a C model, {1e6 * seconds:F0} µs with error {Math.Abs(infected / truth - 1):G1} (target: 1)",
                adaptive.Seconds <= seconds);
        }
    }

    private static double[][] ByHand(double n, double beta, double gamma, int steps)
    {
        double[][] days = [new double[Days + 1], new double[Days + 1], new double[Days + 1]];
        double s = n - 1, i = 1, r = 0, h = 1.0 / steps;
        for (var day = 0; day <= Days; day++)
        {
            (days[0][day], days[1][day], days[2][day]) = (s, i, r);
            for (var step = 0; step < steps && day < Days; step++)
            {
                double a1 = beta * s * i / n, b1 = gamma * i, i2 = i + h / 2 * (a1 - b1);
                double a2 = beta * (s - h / 2 * a1) * i2 / n, b2 = gamma * i2, i3 = i + h / 2 * (a2 - b2);
                double a3 = beta * (s - h / 2 * a2) * i3 / n, b3 = gamma * i3, i4 = i + h * (a3 - b3);
                double a4 = beta * (s - h * a3) * i4 / n, b4 = gamma * i4;
                double a = h / 6 * (a1 + 2 * (a2 + a3) + a4), b = h / 6 * (b1 + 2 * (b2 + b3) + b4);
                (s, i, r) = (s - a, i + a - b, r + b);
            }
        }

        return days;
    }
}
