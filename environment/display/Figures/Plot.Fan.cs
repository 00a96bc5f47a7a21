namespace EpiKit;

public sealed partial class Plot
{
    /// <summary>
    /// A fan chart of weekly totals, dated by their last day: the reports as dots, and the forecast's median with its 50% and
    /// 95% intervals. A week that ends on a missing day is read off a straight line between the known totals.
    /// </summary>
    /// <param name="counts">The reports. Any that follow the origin are drawn too, to judge the forecast by.</param>
    /// <param name="forecast">A forecast of a week or more.</param>
    /// <param name="weeksBefore">How many weeks to show up to the origin.</param>
    /// <param name="what">What is counted, for the axis.</param>
    public static Plot Fan(CaseSeries counts, Forecast forecast, int weeksBefore = 12, string what = "cases") =>
        Fan(Of("Week ending", $"New {what} per week"), counts, forecast, 7, weeksBefore);

    /// <summary>As <see cref="Fan(CaseSeries, Forecast, int, string)"/>, day by day.</summary>
    public static Plot DailyFan(CaseSeries counts, Forecast forecast, int daysBefore = 28, string what = "cases") =>
        Fan(Of("Date", $"New {what} per day"), counts, forecast, 1, daysBefore);

    /// <summary>A line through the medians of some forecasts, with their central 50% and 95% shaded.</summary>
    public Plot Band<TX>(string name, IEnumerable<TX> x, IEnumerable<Quantiles> forecasts)
    {
        Quantiles[] all = [.. forecasts];
        return Shaded(name, x, level => all.Select(quantiles => quantiles[level]));
    }

    private static Plot Fan(Plot axes, CaseSeries counts, Forecast forecast, int span, int before)
    {
        var (origin, ahead) = (forecast.Origin.DayNumber - counts.Start.DayNumber, forecast.Count / span);
        if (origin < span || origin > counts.Days || ahead < 1 || before < 1)
        {
            throw new ArgumentException(Invariant(
                $"A fan in steps of {span} days needs a step on each side of the origin, {forecast.Origin:O}. Give the series that was forecast, and a forecast of {span} days or more."));
        }

        double Reported(int day) => counts.Bridged(day) - counts.Bridged(day - span);
        int[] shown = [.. Enumerable.Range(1 - before, before + ahead).Select(step => origin + step * span).Where(day => day >= span && day <= counts.Days)];
        List<(int Day, Quantiles Quantiles)> fan = [.. Enumerable.Range(1, ahead).Select(step => (origin + step * span, forecast.Over(new(step * span - span + 1, step * span))))];

        // The fan opens from the last report, which also gives a forecast of one step something to shade.
        fan.Insert(0, (origin, Quantiles.Of(_ => Math.Max(0, Reported(origin)))));
        return axes.Band("Forecast", fan.Select(step => counts.Start.AddDays(step.Day)), fan.Select(step => step.Quantiles))
            .Points("Reported", shown.Select(counts.Start.AddDays), shown.Select(Reported));
    }
}
