using System.Diagnostics;
using MathNet.Numerics.Statistics;

namespace EpiLib.Bench;

/// <summary>The median time of some work once it is compiled, and the bytes that it allocates.</summary>
internal sealed record Measure(double Seconds, long Bytes)
{
    public static Measure Of(Action work)
    {
        Repeat(work, seconds: 0.5);
        var seconds = Repeat(work, seconds: 1).Median();
        var before = GC.GetTotalAllocatedBytes(precise: true);
        work();
        return new(seconds, GC.GetTotalAllocatedBytes(precise: true) - before);
    }

    public static double Once(Action work)
    {
        var start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    private static List<double> Repeat(Action work, double seconds)
    {
        var times = new List<double>();
        for (var spent = 0.0; spent < seconds || times.Count < 3; spent += times[^1])
        {
            times.Add(Once(work));
        }

        return times;
    }
}
