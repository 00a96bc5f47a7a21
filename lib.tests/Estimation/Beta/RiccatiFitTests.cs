using MathNet.Numerics.LinearAlgebra;

namespace EpiLib.Tests;

public class RiccatiFitTests
{
    [Theory]
    [InlineData(1, false, 0)]
    [InlineData(5, false, 0)]
    [InlineData(1, true, 3e4)]
    public void The_sweep_gives_the_step_that_dense_Gauss_Newton_gives(int block, bool onNewCases, double penalty)
    {
        const int Days = 20;
        var cases = Outbreaks.Driven([.. Enumerable.Range(0, Days).Select(t => 0.3 + 0.01 * Math.Sin(t))], 1e4, 0.1, infected: 50);
        double[] targets = onNewCases ? [0, .. cases.New()] : [.. cases];
        double[] weights = [.. targets.Select((_, day) => 1.0 + day % 3)];
        Vector<double> Residuals(Vector<double> blocks)
        {
            double[] beta = [.. Enumerable.Range(0, Days).Select(t => blocks[t / block])];
            var model = Outbreaks.Driven(beta, 1e4, 0.1, infected: 50);
            var misses = (onNewCases ? model.New() : model.Skip(1)).Select((value, t) => Math.Sqrt(weights[t + 1]) * (value - targets[t + 1]));
            return Vector<double>.Build.DenseOfEnumerable(misses.Concat(beta.Zip(beta.Skip(1), (a, b) => Math.Sqrt(penalty) * (b - a))));
        }

        var start = Vector<double>.Build.Dense(Days / block, i => 0.3 + 0.001 * i);
        var nudges = Matrix<double>.Build.DenseIdentity(start.Count) * 1e-6;
        var jacobian = Matrix<double>.Build.DenseOfColumnVectors(nudges.EnumerateColumns().Select(h => (Residuals(start + h) - Residuals(start - h)) / 2e-6));
        var expected = start - jacobian.QR().Solve(Residuals(start));

        var fit = new RiccatiFit(new(new SirDay(1e4, 0.1), 50, targets, weights, onNewCases, penalty), [.. Enumerable.Range(0, Days).Select(t => start[t / block])]);
        fit.Minimise(Blocks.Starts(cases, block), mostSteps: 1, Stepping.Plain);
        Assert.All(fit.Beta().Index(), day => Assert.Equal(expected[day.Index / block], day.Item, 1e-8));
    }
}
