using System.Globalization;
using Plotly.NET;

namespace EpiKit;

/// <summary>Turns a panel into a Plotly.NET chart in the kit's style.</summary>
internal static partial class ChartBuilder
{
    private const string Grey = "#8f8f8f";

    // Okabe and Ito's palette, without its yellow, which is faint on white.
    private static readonly string[] Colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

    public static GenericChart Build(Panel panel)
    {
        var steps = panel.Slider?.Steps.Select(step => step.Panel).ToArray() ?? [panel];
        var traces = steps.SelectMany((step, i) => Traces(step).Select(trace => (Step: i, Trace: trace))).ToArray();
        foreach (var (step, trace) in traces)
        {
            trace.SetProperty("visible", step == (panel.Slider?.Start ?? 0));
        }

        var layout = Layout(panel);
        if (panel.Slider is { } slider)
        {
            layout.SetProperty("sliders", new[] { SliderSpec(slider, [.. traces.Select(trace => trace.Step)]) });
        }

        return Chart(traces.Select(trace => trace.Trace), layout);
    }

    private static GenericChart Chart(IEnumerable<Trace> traces, Layout layout)
    {
        var config = Set(new Config(), ("responsive", true), ("displaylogo", false), ("modeBarButtonsToRemove", (string[])["select2d", "lasso2d", "zoomIn2d", "zoomOut2d"]));
        return GenericChart.setConfig(config, GenericChart.setLayout(layout, GenericChart.ofTraceObjects(false, traces)));
    }

    private static IEnumerable<Trace> Traces(Panel panel)
    {
        var lines = 0;
        foreach (var (row, layer) in panel.Stack.SelectMany((part, row) => part.Layers.Select(layer => (row, layer))))
        {
            Trace Through(IEnumerable<(object? X, double Y)> points) => Set(
                new Trace2D(layer.Mark == Mark.Bars ? "bar" : "scatter"),
                ("name", Markup.Literal(layer.Name)),
                ("legendgroup", Markup.Literal(layer.Name)),
                ("x", points.Select(point => Coordinate(point.X)).ToArray()),
                ("y", points.Select(point => Coordinate(point.Y)).ToArray()),
                ("yaxis", "y" + Suffix(row)));
            foreach (var (low, high) in layer.Shades)
            {
                // A log axis has no zero to shade down to.
                var floor = panel.Stack[row].LogY ? high.Where(value => value > 0).DefaultIfEmpty(1).Min() / 10 : double.NegativeInfinity;
                yield return Set(
                    Through(Outlines(layer.X, Array.ConvertAll(low, value => Math.Max(value, floor)), high)),
                    ("mode", "lines"), ("line", new { width = 0 }), ("showlegend", false), ("hoverinfo", "skip"), ("fill", "toself"), ("fillcolor", Colours[lines % Colours.Length] + "2e"));
            }

            var trace = Through(layer.X.Zip(layer.Y));
            yield return layer.Mark switch
            {
                Mark.Bars => Set(trace, ("marker", new { color = Grey, line = new { width = layer.Y.Length > 150 ? 0.4 : 0, color = Grey } })),
                Mark.Points => Set(trace, ("mode", "markers"), ("marker", new { color = Grey, size = layer.Y.Length > 150 ? 3.5 : 7 })),
                _ => Set(trace, ("mode", "lines"), ("line", new { color = Colours[lines++ % Colours.Length], width = 1.8, dash = layer.Mark == Mark.Dashes ? "dash" : "solid" })),
            };
        }
    }

    /// <summary>A closed outline round each unbroken stretch of a band, so that no shading crosses a gap.</summary>
    private static List<(object? X, double Y)> Outlines(object?[] x, double[] low, double[] high)
    {
        var points = new List<(object?, double)>();
        for (var start = 0; start < x.Length; start++)
        {
            int[] stretch = [.. Enumerable.Range(start, x.Length - start).TakeWhile(i => double.IsFinite(low[i] + high[i]))];
            points.AddRange(stretch.Length == 0 ? [] : [.. stretch.Select(i => (x[i], low[i])), .. stretch.Reverse().Select(i => (x[i], high[i])), (x[start], double.NaN)]);
            start += stretch.Length;
        }

        return points;
    }

    private static Layout Layout(Panel panel)
    {
        var stack = panel.Stack;
        var xaxis = Axis(stack[^1].X, panel.LogX);
        xaxis["anchor"] = "y" + Suffix(stack.Length - 1);
        var layout = Set(
            new Layout(),
            ("height", 140 + 180 * stack.Length + (panel.Slider is null ? 0 : 100)),
            ("autosize", true),
            ("margin", new { l = 60, r = 28, t = 16, b = 44 }),
            ("font", new { family = "Helvetica, Arial, sans-serif", size = 12, color = "#222222" }),
            ("paper_bgcolor", "#ffffff"),
            ("plot_bgcolor", "#ffffff"),
            ("bargap", 0.08),
            ("hovermode", "x unified"),
            ("hoverlabel", new { namelength = -1 }),
            ("modebar", new { orientation = "v" }),
            ("showlegend", stack.Sum(part => part.Layers.Length) > 1),
            ("legend", new { orientation = "h", traceorder = "normal", x = 0, y = 1.01, yanchor = "bottom" }),
            ("xaxis", xaxis),
            ("shapes", stack.SelectMany((part, row) => part.Thresholds.Select(y =>
                new { type = "line", xref = "paper", x0 = 0, x1 = 1, yref = "y" + Suffix(row), y0 = y, y1 = y, line = new { color = "#222222", width = 1, dash = "dot" } })).ToArray()));
        foreach (var (row, part) in stack.Index())
        {
            var yaxis = Axis(part.Y, part.LogY);
            var share = 1.08 / stack.Length;
            yaxis["domain"] = new[] { Math.Max(0, 1.08 - (row + 1) * share), 1 - row * share };
            if (part.RangeY is var (low, high))
            {
                yaxis["range"] = part.LogY ? [Math.Log10(low), Math.Log10(high)] : new[] { low, high };
            }

            layout.SetProperty("yaxis" + Suffix(row), yaxis);
        }

        return layout;
    }

    private static Dictionary<string, object> Axis(string label, bool log) => new()
    {
        ["title"] = new { text = Markup.Literal(label), standoff = 8 },
        ["type"] = log ? "log" : "-",
        ["exponentformat"] = log ? "power" : "SI",
        ["minexponent"] = log ? 3 : 4,
        ["separatethousands"] = true,
        ["automargin"] = true,
        ["showline"] = true,
        ["linecolor"] = "#444444",
        ["ticks"] = "outside",
        ["gridcolor"] = "#eeeeee",
        ["zeroline"] = false,
    };

    private static object SliderSpec(Slider slider, int[] stepOfTrace) => new
    {
        active = slider.Start,
        pad = new { t = 48 },
        currentvalue = new { prefix = Markup.Literal(slider.Label) + ": " },
        steps = slider.Steps.Select((step, i) => new
        {
            label = Markup.Literal(step.Label),
            method = "restyle",
            args = new object[] { new { visible = Array.ConvertAll(stepOfTrace, owner => owner == i) } },
        }).ToArray(),
    };

    /// <summary>Eight digits are more than a screen shows, and keep the page small. Plotly leaves a gap at null.</summary>
    private static object? Coordinate(object? value) => value switch
    {
        double number => double.IsFinite(number) ? double.Parse(number.ToString("G8", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) : null,
        null or int or long or float or decimal => value,
        _ => Markup.Literal(Readable.Text(value)),
    };

    private static string Suffix(int row) => row == 0 ? "" : Invariant($"{row + 1}");

    private static T Set<T>(T target, params (string Name, object Value)[] properties)
        where T : DynamicObj.DynamicObj
    {
        Array.ForEach(properties, property => target.SetProperty(property.Name, property.Value));
        return target;
    }
}
