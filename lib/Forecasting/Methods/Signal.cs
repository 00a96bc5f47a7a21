namespace EpiLib;

/// <summary>Where a series stands at its last report, how fast it grows, and its weekly rhythm.</summary>
internal sealed class Signal
{
    public const int LeastDays = 14;

    /// <summary>The fastest growth that is believed, per day: fourfold in a week.</summary>
    public const double Fastest = 0.2;

    // The last week and the last fortnight get equal weight when a week's total is uncertain by this share.
    private const double EvenNoise = 0.1;

    // How far the week's growth moves towards that of its last three days.
    private const double Recency = 0.75;

    private readonly CaseSeries _series;

    public Signal(CaseSeries series)
    {
        (_series, Reports) = (series, new(series));
        var weekly = LogMean(0, 7) - LogMean(7, 7);
        var quick = Math.Clamp((weekly + Recency * Math.Clamp(LogMean(0, 3) - LogMean(7, 3) - weekly, -0.5, 0.5)) / 7, -Fastest, Fastest);

        // Noisy counts say less about growth, so the slow estimate is halved.
        var span = Reports.Days >= 28 ? 14 : 7;
        var slow = Math.Clamp((LogMean(0, span) - LogMean(span, span)) / span, -Fastest, Fastest) / 2;
        var trust = 1 / (1 + Noise() / (EvenNoise * EvenNoise));
        Level = trust * (LogMean(0, 7) + 3 * quick) + (1 - trust) * (LogMean(0, span) + (span - 1) / 2.0 * slow);
        Growth = trust * quick + (1 - trust) * slow;
    }

    public Reports Reports { get; }

    /// <summary>The log of the daily count at the last report, without the weekday's effect.</summary>
    public double Level { get; }

    /// <summary>The daily change in <see cref="Level"/>.</summary>
    public double Growth { get; }

    /// <summary>Each weekday's count over the mean, from the day after the last report.</summary>
    private double[] Rhythm => field ??= Weekdays();

    /// <summary>The log of a mean daily count. A third of a case a week keeps it finite, and rounds to none.</summary>
    public double LogMean(int back, int days) => Math.Log(Reports.Sum(back, days) / days + 1.0 / 21);

    /// <summary>The forecast of what will be announced, from smooth daily counts that start on the day after the last report.</summary>
    public Forecast Announce(double[] rates)
    {
        var (totals, total, rhythm) = (new double[rates.Length - Reports.Silent], _series[^1], Rhythm);
        for (var day = 0; day < rates.Length; day++)
        {
            // What the silent days owe comes with the first day ahead.
            total += rates[day] * rhythm[day % 7];
            totals[Math.Max(0, day - Reports.Silent)] = total;
        }

        return new(_series, totals, null, Reports.Notes());
    }

    /// <summary>The variance of a week's log total, from how the days' shares differ between weeks. At least Poisson's.</summary>
    private double Noise()
    {
        var rates = Reports.Rates;
        var (weeks, squares) = (Math.Min(4, rates.Length / 7 - 1), 0.0);
        for (var week = 0; week < weeks; week++)
        {
            var (later, earlier) = (Reports.Sum(7 * week, 7) + 1, Reports.Sum(7 * week + 7, 7) + 1);
            for (var back = 7 * week + 1; back <= 7 * week + 7; back++)
            {
                var change = rates[^back] / later - rates[^(back + 7)] / earlier;
                squares += change * change;
            }
        }

        return Math.Max(squares / (2 * weeks), 1 / (Reports.Sum(0, 7) + 1));
    }

    /// <summary>Compares each day of four weeks with the week around it. A few imagined cases keep small counts from showing a rhythm.</summary>
    private double[] Weekdays()
    {
        const double Imagined = 3;
        var (factors, days) = (new double[7], Reports.Days);
        for (var weekday = 0; weekday < 7; weekday++)
        {
            double seen = Imagined, usual = Imagined;
            for (var back = 6 - weekday; back < Math.Min(28, days); back += 7)
            {
                seen += Reports.Announced[days - 1 - back];
                usual += Reports.Sum(Math.Clamp(back - 3, 0, days - 7), 7) / 7;
            }

            factors[weekday] = seen / usual;
        }

        var mean = factors.Average();
        return Array.ConvertAll(factors, factor => factor / mean);
    }
}
