using System.Runtime.ExceptionServices;
using MathNet.Numerics.Random;

namespace EpiLib;

/// <summary>Parallel and random work whose results do not depend on the number of threads.</summary>
internal static class Work
{
    /// <summary>Does each unit of work, on all cores. If some fail, the error is that of the first in order.</summary>
    public static T[] Each<T>(int count, Func<int, T> work)
    {
        var (results, failures) = (new T[count], new Exception?[count]);
        Parallel.For(0, count, (i, loop) =>
        {
            try
            {
                results[i] = work(i);
            }
            catch (Exception e)
            {
                failures[i] = e;
                loop.Break();
            }
        });
        if (Array.Find(failures, failure => failure is not null) is { } first)
        {
            ExceptionDispatchInfo.Throw(first);
        }

        return results;
    }

    /// <summary>The random stream of one unit of work. Seed and unit are mixed as in SplitMix64, so that neighbours share nothing.</summary>
    public static Random Stream(int seed, int unit)
    {
        var mixed = (((ulong)(uint)seed << 32) | (uint)unit) + 0x9E3779B97F4A7C15;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return new Xoshiro256StarStar((int)(mixed >> 33), threadSafe: false);
    }
}
