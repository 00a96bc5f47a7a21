using System.Collections.Immutable;
using Plotly.NET;

namespace EpiKit;

/// <summary>
/// A pair of labelled axes and what is drawn on them. Each method returns a changed copy. Lines take colour-blind-safe
/// colours in turn; points and bars, which stand for data, are grey. Any Plotly.NET chart converts to a plot.
/// </summary>
public sealed partial class Plot
{
    private Plot(Panel panel) => Panel = panel;

    internal Panel Panel { get; }

    /// <summary>Lets a Plotly.NET chart be a panel of a <see cref="Figure"/>.</summary>
    public static implicit operator Plot(GenericChart chart) => new(new Panel("", "") { Raw = chart });

    /// <summary>Empty axes with these labels. Give the units.</summary>
    public static Plot Of(string x, string y) => new(new Panel(x, y));

    /// <summary>A value over a grid, as coloured contours.</summary>
    public static Plot Map(string x, IEnumerable<double> xs, string y, IEnumerable<double> ys, string value, Func<double, double, double> at)
    {
        (double[] columns, double[] rows) = ([.. xs], [.. ys]);
        return ChartBuilder.Map(new(x, y), columns, rows, value, Array.ConvertAll(rows, row => Array.ConvertAll(columns, column => at(column, row))));
    }

    /// <summary>One plot at a time, chosen with a slider. They share the first one's axes.</summary>
    public static Plot Slider(string label, IEnumerable<(string Label, Plot Plot)> steps, int start = 0)
    {
        var all = steps.Select(step => (step.Label, step.Plot.Own())).ToImmutableArray();
        return start >= 0 && start < all.Length
            ? new(all[0].Item2 with { Slider = new(label, all, start) })
            : throw new ArgumentException(Invariant($"The slider has {all.Length} steps and cannot start at step {start}. Steps count from 0."));
    }

    /// <summary>A line through values on days 0, 1, 2... or, for a dated series, on its dates.</summary>
    public Plot Line(string name, IEnumerable<double> y, bool dashed = false) => Add(dashed ? Mark.Dashes : Mark.Line, name, y);

    /// <summary>A line through points. The x values may be numbers, dates or text.</summary>
    public Plot Line<TX>(string name, IEnumerable<TX> x, IEnumerable<double> y, bool dashed = false) => Add(dashed ? Mark.Dashes : Mark.Line, name, x, y);

    /// <summary>Data as dots, on days 0, 1, 2... or on a series' dates.</summary>
    public Plot Points(string name, IEnumerable<double> y) => Add(Mark.Points, name, y);

    /// <summary>Data as dots.</summary>
    public Plot Points<TX>(string name, IEnumerable<TX> x, IEnumerable<double> y) => Add(Mark.Points, name, x, y);

    /// <summary>Data as bars, on days 0, 1, 2... or on a series' dates.</summary>
    public Plot Bars(string name, IEnumerable<double> y) => Add(Mark.Bars, name, y);

    /// <summary>Data as bars.</summary>
    public Plot Bars<TX>(string name, IEnumerable<TX> x, IEnumerable<double> y) => Add(Mark.Bars, name, x, y);

    /// <summary>A band's median as a line, with its central 50% and 95% shaded.</summary>
    public Plot Band<TX>(string name, IEnumerable<TX> x, Band band) => Shaded(name, x, band.Quantile);

    /// <summary>A line through the medians of some intervals, with the intervals shaded. NaN leaves a gap.</summary>
    public Plot Band<TX>(string name, IEnumerable<TX> x, IEnumerable<Interval> intervals)
    {
        Interval[] all = [.. intervals];
        return Shaded(name, x, all.Select(i => i.Median), ([.. all.Select(i => i.Low)], [.. all.Select(i => i.High)]));
    }

    /// <summary>A dotted horizontal line, for a threshold.</summary>
    public Plot Threshold(double y) => new(Own() with { Thresholds = Panel.Thresholds.Add(y) });

    /// <summary>Makes the x axis logarithmic.</summary>
    public Plot LogX() => new(Own() with { LogX = true });

    /// <summary>Makes the y axis logarithmic. Values of 0 or less are not drawn.</summary>
    public Plot LogY() => new(Own() with { LogY = true });

    /// <summary>Fixes the y range that is shown at first. The reader can zoom out.</summary>
    public Plot RangeY(double low, double high) => new(Own() with { RangeY = (low, high) });

    /// <summary>Puts a heading over the plot, to tell the panels of a figure apart.</summary>
    public Plot Titled(string title) => new(Panel with { Title = title });

    /// <summary>Stacks this plot on another, with which it shares the x axis.</summary>
    public Plot Above(Plot lower) => new(Own() with { Lower = lower.Own() });

    /// <summary>The Plotly.NET chart, for changes that this class does not offer.</summary>
    public GenericChart ToChart() => Panel.Raw ?? ChartBuilder.Build(Panel);

    private Panel Own() => Panel is { Raw: null, Slider: null }
        ? Panel
        : throw new InvalidOperationException("A slider or a Plotly.NET chart cannot be drawn on. Finish each plot before you make the slider, or use Plotly.NET's own functions.");

    private Plot Shaded<TX>(string name, IEnumerable<TX> x, Func<double, IEnumerable<double>> quantile) =>
        Shaded(name, x, quantile(0.5), ([.. quantile(0.025)], [.. quantile(0.975)]), ([.. quantile(0.25)], [.. quantile(0.75)]));

    private Plot Shaded<TX>(string name, IEnumerable<TX> x, IEnumerable<double> middle, params (double[] Low, double[] High)[] shades)
    {
        var line = Line(name, x, middle).Panel;
        var shaded = line.Layers[^1] with { Shades = shades };
        return new(line with { Layers = Panel.Layers.Add(shaded) });
    }

    private Plot Add(Mark mark, string name, IEnumerable<double> y)
    {
        double[] values = [.. y];
        return y is DailySeries series ? Add(mark, name, series.Dates, values) : Add(mark, name, Enumerable.Range(0, values.Length), values);
    }

    private Plot Add<TX>(Mark mark, string name, IEnumerable<TX> x, IEnumerable<double> y)
    {
        var layer = new Layer(mark, name, [.. x.Cast<object?>()], [.. y]);
        return layer.X.Length == layer.Y.Length
            ? new(Own() with { Layers = Panel.Layers.Add(layer) })
            : throw new ArgumentException(Invariant($"'{name}' has {layer.X.Length} x values and {layer.Y.Length} y values. Give the same number of each."));
    }
}
