namespace EpiLib;

/// <summary>A way to forecast, which a <see cref="Backtest"/> can judge.</summary>
public interface IForecaster
{
    /// <summary>What to call it in tables and figures.</summary>
    string Name { get; }

    /// <summary>Forecasts the <paramref name="days"/> days that follow the last day of <paramref name="history"/>.</summary>
    Forecast Forecast(CaseSeries history, int days);
}

/// <summary>Ready-made forecasters, and a short way to write one.</summary>
public static class Forecaster
{
    /// <summary>
    /// Haselein and Eckhard's rule: identify beta day by day up to the origin, then run the SIR model on from the
    /// identified state with beta held constant.
    /// </summary>
    /// <param name="population">The number of people.</param>
    /// <param name="gamma">The removal rate, per day.</param>
    /// <param name="window">Beta is held at its mean over this many last days.</param>
    public static IForecaster HeldBeta(double population, double gamma, int window) => new HeldBeta(new SirDay(population, gamma), window);

    /// <summary>A forecaster from a function that is given the history and a number of days, and returns that many cumulative totals.</summary>
    public static IForecaster Of(string name, Func<CaseSeries, int, IEnumerable<double>> totals) => new Function(name, totals);

    private sealed class Function(string name, Func<CaseSeries, int, IEnumerable<double>> totals) : IForecaster
    {
        public string Name => name;

        public Forecast Forecast(CaseSeries history, int days) => new(history.End, totals(history, days));
    }
}
