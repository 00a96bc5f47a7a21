namespace EpiLib;

/// <summary>See <see cref="Forecaster.LaggedCases"/>.</summary>
internal sealed class LaggedCases() : RegionForecaster("Lagged cases", Signal.LeastDays)
{
    // The weight of a day's deaths in the fatality ratio, over that of the next day's.
    private const double Memory = 0.9;

    // The share of the ratio's recent change that goes on.
    private const double Drift = 0.4;

    // The delay from case to death: a gamma density of shape 2 and mean 21 days, cut at six weeks.
    private static readonly double[] Delay = [.. Enumerable.Range(0, 42).Select(day => (day + 0.5) * Math.Exp(-(day + 0.5) / 10.5))];

    public override Forecast One(History region, int days)
    {
        if (region.Cases is not { Days: >= Signal.LeastDays } series)
        {
            throw new ArgumentException(Invariant(
                $"'{Name}' forecasts deaths from {Signal.LeastDays} days of cases or more, which on {region.Counts.End:O} it lacks. Give both series to History.OfDeaths."));
        }

        var (cases, deaths) = (new Signal(series), region.Signal.Reports);
        var late = region.Counts.End.DayNumber - series.End.DayNumber;
        double[] path = [.. cases.Reports.Rates, .. LogTrend.Rates(cases, late + days).Zip(DampedBeta.Rates(cases, region.Population, late + days), Ensemble.Between)];

        // Where on that path the last report of deaths falls.
        var last = path.Length - 1 - days - deaths.Silent;
        var half = Math.Min(14, deaths.Days / 2);
        double died = 0.25, exposed = 0, weight = 1, later = 0, earlier = 0;
        for (var back = 0; back < 2 * half; back++, weight *= Memory)
        {
            var exposure = Exposure(path, last - back);
            (died, exposed) = (died + weight * deaths.Rates[^(back + 1)], exposed + weight * exposure);
            (later, earlier) = back < half ? (later + exposure, earlier) : (later, earlier + exposure);
        }

        // Ten imagined deaths, at an unchanged ratio, keep small counts from showing a drift.
        var imagined = 20 / (later + earlier);
        var change = Math.Log((deaths.Sum(0, half) / later + imagined) / (deaths.Sum(half, half) / earlier + imagined));
        var rates = new double[deaths.Silent + days];
        for (var day = 0; day < rates.Length; day++)
        {
            // The ratio is that of about a week ago, and drifts for no more than five weeks.
            rates[day] = died / exposed * Exposure(path, last + day + 1) * Math.Exp(Drift * Math.Clamp(change, -1, 1) * Math.Min(day + 6, 35) / 14);
        }

        var forecast = region.Signal.Announce(rates);
        return new(region.Counts, forecast.Values, null, forecast.LazyNotes.Concat(cases.Reports.Notes().Select(note => $"{note} This is in the cases.")));
    }

    /// <summary>The cases whose deaths are due on a day. Days before the path count as its first.</summary>
    private static double Exposure(double[] cases, int day)
    {
        var sum = 0.0;
        for (var lag = 0; lag < Delay.Length; lag++)
        {
            sum += Delay[lag] * (cases[Math.Max(0, day - lag)] + 0.1);
        }

        return sum;
    }
}
