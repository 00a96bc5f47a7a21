namespace EpiLib.Tests;

public class ConvergenceTests
{
    /// <summary>The expected values are rhat, ess_bulk and ess_tail of R's posterior 1.4, on the same autoregressive chains.</summary>
    [Theory]
    [InlineData(1000, 4, 0.5, 0, false, 1.002729335, 1393.3295750, 2184.5014469)]
    [InlineData(501, 3, 0.99, 0, false, 1.167714950, 14.0594175, 40.4378388)]
    [InlineData(400, 4, 0.3, 0.4, false, 1.163006181, 17.5363054, 41.0477515)]
    [InlineData(600, 2, -0.6, 0, false, 1.001536041, 3695.0174953, 1071.8361842)]
    [InlineData(800, 4, 0.8, 0, true, 1.011705378, 398.8916481, 828.5517817)]
    [InlineData(2000, 1, 0.995, 0, false, 1.151969894, 7.0337415, 14.0581820)]
    public void Diagnostics_agree_with_R(int draws, int chains, double memory, double shift, bool ties, double rHat, double bulk, double tail)
    {
        var state = 1L;
        double[][] all = [.. Enumerable.Range(0, chains).Select(chain =>
        {
            var value = 0.0;
            return Enumerable.Range(0, draws).Select(_ => value = memory * value + (state = state * 16807 % 2147483647) / 2147483647.0 - 0.5)
                .Select(v => ties ? Math.Round(2 * v) : Math.Exp(v) + (chain == 0 ? shift : 0)).ToArray();
        })];
        var found = Convergence.Of(all);
        Assert.All([(rHat, found.RHat), (bulk, found.Bulk), (tail, found.Tail)], pair => Check.Close(pair.Item1, pair.Item2, 1e-7));
    }

    [Fact]
    public void Chains_that_never_move_have_no_diagnostics() => Assert.Equal((double.NaN, double.NaN, double.NaN), Convergence.Of([new double[50], new double[50]]));
}
