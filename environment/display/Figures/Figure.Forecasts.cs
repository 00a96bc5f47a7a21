namespace EpiKit;

public sealed partial class Figure
{
    /// <summary>A forecast's weekly totals as a fan, after the last twelve weeks of reports.</summary>
    public static Figure Fan(CaseSeries counts, Forecast forecast, string what = "cases") => Of(
        Invariant($"New {what} by week, and the forecast made on {forecast.Origin:d MMMM yyyy}{Shading(forecast.HasIntervals)}."),
        Plot.Fan(counts, forecast, what: what));

    /// <summary>Forecasts of a backtest beside what followed, with a slider for the origin. Of more than 40, it shows 40 or fewer, evenly spaced.</summary>
    public static Figure Fans(CaseSeries counts, IReadOnlyList<Forecast> forecasts, string what = "cases")
    {
        Forecast[] shown = [.. forecasts.Where((_, i) => i % ((forecasts.Count + 39) / 40) == 0)];
        return Of(
            $"New {what} by week, and a forecast made from the weeks before it{Shading(shown.All(forecast => forecast.HasIntervals))}. Move the slider to change the origin.",
            Plot.Slider("Origin", shown.Select(forecast => (Readable.Text(forecast.Origin), Plot.Fan(counts, forecast, what: what))), start: shown.Length / 2));
    }

    private static string Shading(bool intervals) => intervals ? ": its median, with 50% and 95% intervals" : "";
}
