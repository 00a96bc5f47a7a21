using Plotly.NET;

namespace EpiKit;

/// <summary>The charts that are not layers on a pair of axes.</summary>
internal static partial class ChartBuilder
{
    public static GenericChart Map(Panel axes, double[] x, double[] y, string label, double[][] z)
    {
        var trace = Set(
            new Trace2D("contour"),
            ("x", x),
            ("y", y),
            ("z", Array.ConvertAll(z, row => Array.ConvertAll(row, value => Coordinate(value)))),
            ("colorscale", "Cividis"),
            ("colorbar", new { thickness = 12, title = new { text = Markup.Literal(label), side = "right" } }));
        return Chart([trace], Set(Layout(axes), ("hovermode", "closest"), ("height", 380)));
    }

    /// <summary>Histograms on the diagonal, and each pair of variables as dots below it.</summary>
    public static GenericChart Corner((string Name, double[] Values, bool Log)[] variables)
    {
        var (count, traces) = (variables.Length, new List<Trace>());
        var layout = Set(Layout(new("", "")), ("hovermode", false), ("height", Math.Max(400, 100 + 110 * count)), ("font", new { size = count > 4 ? 10 : 12 }));
        double[] Shown(int i) => Array.ConvertAll(variables[i].Values, value => variables[i].Log ? Math.Log10(value) : value);
        Dictionary<string, object> Side(int place, int variable, bool labelled, string anchor)
        {
            var axis = Axis(labelled ? (variables[variable].Log ? "log₁₀ " : "") + variables[variable].Name : "", log: false);
            (axis["domain"], axis["anchor"]) = (new[] { (place + 0.04) / count, (place + 0.96) / count }, anchor);
            (axis["showticklabels"], axis["ticks"], axis["nticks"], axis["showgrid"]) = (labelled, labelled ? "outside" : "", 4, false);
            return axis;
        }

        foreach (var (row, column) in Enumerable.Range(0, count).SelectMany(row => Enumerable.Range(0, row + 1).Select(column => (row, column))))
        {
            var id = Suffix(traces.Count);
            var trace = row == column
                ? Set(new Trace2D("histogram"), ("nbinsx", 25), ("marker", new { color = Grey }))
                : Set(new Trace2D("scatter"), ("y", Array.ConvertAll(Shown(row), v => Coordinate(v))), ("mode", "markers"), ("marker", new { color = Colours[0], size = 2.5, opacity = 0.4 }));
            traces.Add(Set(trace, ("x", Array.ConvertAll(Shown(column), v => Coordinate(v))), ("xaxis", "x" + id), ("yaxis", "y" + id)));
            layout.SetProperty("xaxis" + id, Side(column, column, labelled: row == count - 1, "y" + id));
            layout.SetProperty("yaxis" + id, Side(count - 1 - row, row, labelled: column == 0 && row > 0, "x" + id));
        }

        return Chart(traces, layout);
    }
}
