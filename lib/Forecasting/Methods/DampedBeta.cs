namespace EpiLib;

/// <summary>See <see cref="Forecaster.DampedBeta"/>.</summary>
internal sealed class DampedBeta() : RegionForecaster("SIR, β damped", Signal.LeastDays)
{
    private const double Gamma = 0.2;

    // The share of today's susceptibles that a case uses up, times the population: most infections go unreported.
    private const double InfectionsPerCase = 4;

    public override Forecast One(History region, int days) => region.Signal.Announce(Rates(region.Signal, region.Population, days));

    /// <summary>
    /// Smooth daily counts, from the day after the last report. Susceptibles are a share of those on that day, so beta is
    /// gamma when cases hold steady. Each day's step is exact for rates held over it, and so is stable in any population.
    /// </summary>
    public static double[] Rates(Signal signal, double? population, int days)
    {
        var excess = Math.Log(Math.Max(1 + signal.Growth / Gamma, 0.1));
        double infected = Math.Exp(signal.Level - excess) / Gamma, susceptible = 1, usedUp = InfectionsPerCase / population ?? 0;
        var rates = new double[signal.Reports.Silent + days];
        for (var day = 0; day < rates.Length; day++)
        {
            var infection = Gamma * Math.Exp(excess *= LogTrend.Damping) * susceptible;
            infected *= Math.Exp(infection - Gamma);
            rates[day] = infection * infected;
            susceptible *= Math.Exp(-usedUp * rates[day]);
        }

        return rates;
    }
}
