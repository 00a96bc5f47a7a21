using MathNet.Numerics.Distributions;

namespace EpiLib;

/// <summary>The reproduction number over the window that ends on a date.</summary>
/// <param name="Date">The window's last day.</param>
/// <param name="Mean">The posterior mean; NaN if withheld.</param>
/// <param name="Interval">The posterior median and central 95%; NaN if withheld.</param>
/// <param name="Withheld">Why there is no estimate; empty if there is one.</param>
public sealed record Reproduction(DateOnly Date, double Mean, Interval Interval, string Withheld);

/// <summary>The settings of <see cref="Cori.Estimate"/>.</summary>
/// <param name="SerialMean">The mean days from one case's onset to that of a case that it infects; above 1.</param>
/// <param name="SerialSd">Their standard deviation.</param>
public sealed record CoriOptions(double SerialMean, double SerialSd)
{
    /// <summary>The days over which R is taken to be constant.</summary>
    public int Window { get; init; } = 7;

    /// <summary>The mean of the gamma prior.</summary>
    public double PriorMean { get; init; } = 5;

    /// <summary>Its standard deviation.</summary>
    public double PriorSd { get; init; } = 5;

    /// <summary>A window with fewer cases is withheld, as is one with under a third as many to infect them. Twelve give a relative error of about 0.3.</summary>
    public double FewestCases { get; init; } = 12;

    /// <summary>An estimate above this, or below half its inverse, is withheld as a sign of importation or of batch reporting. Raise it for measles.</summary>
    public double Ceiling { get; init; } = 8;
}

/// <summary>The instantaneous reproduction number of Cori, Ferguson, Fraser and Cauchemez (2013), as EpiEstim computes it.</summary>
public static class Cori
{
    // A series that starts with more cases than this had earlier ones, whose dates are unknown.
    private const double LargestFirstDay = 30;

    /// <summary>An estimate for each day from the end of the first window, which starts on day 1. Weekly data need <see cref="Repairs.WithoutGaps"/> first.</summary>
    public static IReadOnlyList<Reproduction> Estimate(CaseSeries cases, CoriOptions options)
    {
        if (options is not { SerialMean: > 1 and < 1000, SerialSd: > 0 and < 1000, Window: >= 1, PriorMean: > 0, PriorSd: > 0 })
        {
            throw new ArgumentException("The serial interval needs a mean above 1 day and a standard deviation above 0; the window and the prior must be above 0.");
        }

        double[] daily = [cases[0] <= LargestFirstDay ? cases[0] : double.NaN, .. cases.New()];
        double[] weights = [.. Enumerable.Range(0, Math.Min(daily.Length, (int)(options.SerialMean + 40 * options.SerialSd) + 2)).Select(lag => Weight(lag, options))];

        // A backlog raises the estimates that count it, and lowers those that take it for infectors.
        var reach = (int)Math.Ceiling(options.SerialMean);

        // For each day: the infectiousness of earlier cases, and the share of the serial interval that falls on days with no usable count.
        var pressure = daily.Select((_, day) => Enumerable.Range(1, Math.Min(day, weights.Length - 1)).Sum(lag => daily[day - lag] > 0 ? weights[lag] * daily[day - lag] : 0)).ToArray();
        var blind = daily.Select((_, day) => Enumerable.Range(1, weights.Length - 1).Sum(lag => daily[Math.Max(0, day - lag)] >= 0 ? 0 : weights[lag])).ToArray();
        return [.. Enumerable.Range(options.Window, Math.Max(0, daily.Length - options.Window)).Select(end =>
        {
            var (first, date) = (end - options.Window + 1, cases.Start.AddDays(end));
            var (count, infectors) = (daily[first..(end + 1)].Sum(), pressure[first..(end + 1)].Sum());
            var (shape, rate) = (Math.Pow(options.PriorMean / options.PriorSd, 2) + count, options.PriorMean / (options.PriorSd * options.PriorSd) + infectors);
            var reason =
                daily[first..(end + 1)].Any(day => !(day >= 0)) || blind[first..(end + 1)].Average() > 0.05 ? "missing or negative days"
                : count < options.FewestCases || infectors < options.FewestCases / 3 || end + 1 <= options.SerialMean ? "too few cases"
                : Enumerable.Range(first - reach, options.Window + reach).Any(day => day >= 0 && SeriesNotes.IsJump(daily, day)) ? "a backlog"
                : shape / rate > options.Ceiling || shape / rate < 0.5 / options.Ceiling ? "implausible"
                : "";
            double Quantile(double level) => reason == "" ? GammaQuantile(shape, level) / rate : double.NaN;
            return new Reproduction(date, reason == "" ? shape / rate : double.NaN, new(Quantile(0.5), Quantile(0.025), Quantile(0.975)), reason);
        })];
    }

    /// <summary>A gamma distribution shifted by one day, averaged over the times of day at which the two onsets may fall.</summary>
    private static double Weight(int lag, CoriOptions options)
    {
        var (shape, scale) = (Math.Pow((options.SerialMean - 1) / options.SerialSd, 2), options.SerialSd * options.SerialSd / (options.SerialMean - 1));
        double Integral(double x) => x <= 0 ? 0 : x * Gamma.CDF(shape, 1 / scale, x) - shape * scale * Gamma.CDF(shape + 1, 1 / scale, x);
        return Math.Max(0, Integral(lag) - 2 * Integral(lag - 1) + Integral(lag - 2));
    }

    /// <summary>For a large shape the exact inverse is slow and fragile, and Wilson and Hilferty's cube is good to seven digits.</summary>
    private static double GammaQuantile(double shape, double level) => shape < 1e4
        ? Gamma.InvCDF(shape, 1, level)
        : shape * Math.Pow(1 - 1 / (9 * shape) + Normal.InvCDF(0, 1, level) / (3 * Math.Sqrt(shape)), 3);
}
