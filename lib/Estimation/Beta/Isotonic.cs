using System.Runtime.CompilerServices;

namespace EpiLib;

/// <summary>Isotonic regression, by pooling adjacent violators.</summary>
internal static class Isotonic
{
    /// <summary>The series closest to the values, in least squares, that keeps the first of them and never falls. NaNs stay.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Fit(double[] values)
    {
        var pools = new Stack<(int Start, double Sum, int Count)>(values.Length);
        for (var i = 1; i < values.Length; i++)
        {
            if (double.IsNaN(values[i]))
            {
                continue;
            }

            var pool = (Start: i, Sum: values[i], Count: 1);
            while (pools.TryPeek(out var last) && last.Sum * pool.Count > pool.Sum * last.Count)
            {
                pool = (pools.Pop().Start, last.Sum + pool.Sum, last.Count + pool.Count);
            }

            pools.Push(pool);
        }

        double[] fitted = [.. values];
        for (var end = values.Length; pools.TryPop(out var pool); end = pool.Start)
        {
            for (var i = pool.Start; i < end; i++)
            {
                fitted[i] = double.IsNaN(values[i]) ? double.NaN : Math.Max(values[0], pool.Sum / pool.Count);
            }
        }

        return fitted;
    }
}
