using System.Text;

namespace EpiKit;

/// <summary>A model as its flow diagram and its equations.</summary>
internal static class ModelView
{
    private const int Box = 44;
    private const int Margin = 12;
    private const int Level = 30;
    private const double Letter = 7.5;

    public static string Markdown(Model model)
    {
        var svg = Convert.ToBase64String(Encoding.UTF8.GetBytes(Diagram(model)));
        var alt = Markup.Literal($"Flow diagram: {string.Join(", ", model.Flows)}");
        return $"""<p class="diagram" style="text-align:center"><img alt="{alt}" src="data:image/svg+xml;base64,{svg}"></p>{"\n\n"}$$"""
            + $"\n{model.ToTex()}\n$$"
            + string.Concat(LongRates(model).Select((rate, i) => Invariant($"\n\nIn the diagram, $f_{{{i + 1}}} = \\displaystyle {rate.ToTex()}$.")));
    }

    /// <summary>
    /// Compartments stand in a row. A flow to the next one is a straight arrow; other flows arch over the row, each at its
    /// own height; arrivals and departures are below it.
    /// </summary>
    internal static string Diagram(Model model)
    {
        var edges = model.Flows.GroupBy(flow => (From: Place(flow.From), To: Place(flow.To)))
            .Select(group => (group.Key.From, group.Key.To, Label: string.Join(" + ", group.Select(flow => Label(flow.Rate))))).ToArray();
        var arches = edges.Where(e => e.From >= 0 && e.To >= 0 && e.To != e.From + 1).OrderBy(e => Math.Abs(e.To - e.From)).ToArray();
        var outside = edges.Where(e => e.From < 0 || e.To < 0).ToArray();
        double Room(int from, int to) => Letter * edges.Where(e => e.From == from && e.To == to).Sum(e => e.Label.Length);

        var (left, widths) = (new double[model.Compartments.Count], model.Compartments.Select(c => Math.Max(Box, 11.0 * c.ToString().Length + 16)).ToArray());
        for (var i = 0; i < left.Length; i++)
        {
            left[i] = i == 0 ? Margin + Room(-1, 0) : left[i - 1] + widths[i - 1] + 20 + Math.Max(Math.Max(Room(i - 1, i), 24), Room(i - 1, -1) + Room(-1, i));
        }

        var top = Margin + Level * arches.Length;
        var (middle, bottom) = (top + Box / 2, top + Box);
        var parts = new List<string>();
        foreach (var (from, to, label) in edges.Where(e => e.From >= 0 && e.To == e.From + 1))
        {
            var start = left[from] + widths[from];
            parts.Add(Arrow(Invariant($"M{start},{middle} H{left[to]}")) + Text((start + left[to]) / 2, middle - 8, "middle", label));
        }

        foreach (var (i, (from, to, label)) in arches.Index())
        {
            var (start, end, height) = (Port(from, i), Port(to, i), top - Level * (i + 1) + 10);
            parts.Add(Arrow(Invariant($"M{start},{top} V{height} H{end} V{top}")) + Text(Gap(from < to ? from : from - 1), height - 5, "middle", label));
        }

        foreach (var (from, to, label) in outside)
        {
            var x = from < 0 ? left[to] + 12 : left[from] + widths[from] - 12;
            parts.Add(from < 0
                ? Arrow(Invariant($"M{x},{bottom + 34} V{bottom}")) + Text(x - 6, bottom + 26, "end", label)
                : Arrow(Invariant($"M{x},{bottom} V{bottom + 34}")) + Text(x + 6, bottom + 22, "start", label));
        }

        parts.AddRange(model.Compartments.Select((c, i) =>
            Invariant($"""<rect x="{left[i]}" y="{top}" width="{widths[i]}" height="{Box}" rx="4" fill="#e8f1f8" stroke="#0072b2"/>""")
            + Text(left[i] + widths[i] / 2, middle + 6, "middle", c.ToString(), 19)));
        var (width, depth) = (left[^1] + widths[^1] + Room(left.Length - 1, -1) + Margin, bottom + Margin + (outside.Length > 0 ? 34 : 0));
        return Invariant($"""<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{depth}" viewBox="0 0 {width} {depth}" font-family="Georgia, serif" font-style="italic">""")
            + """<rect width="100%" height="100%" fill="#fff"/><marker id="tip" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="8" markerHeight="8" orient="auto"><path d="M0,0 L8,4 L0,8z"/></marker>"""
            + string.Concat(parts) + "</svg>";

        string Label(Expr rate) => LongRates(model).IndexOf(rate) is var i and >= 0 ? new Parameter(Invariant($"f{i + 1}")).ToString() : rate.ToString();

        // No line rises between two boxes, so a label is clear there.
        double Gap(int after) => (left[after] + widths[after] + left[after + 1]) / 2;

        int Place(Compartment? compartment) => compartment is null ? -1 : model.IndexOf(compartment);

        // The arches that touch one box are spread along its top edge.
        double Port(int box, int arch)
        {
            var touching = arches.Index().Where(a => a.Item.From == box || a.Item.To == box).Select(a => a.Index).ToList();
            return left[box] + widths[box] * (touching.IndexOf(arch) + 1) / (touching.Count + 1);
        }
    }

    /// <summary>Rates that would crowd the diagram, which names them f1, f2...</summary>
    private static List<Expr> LongRates(Model model) => [.. model.Flows.Select(flow => flow.Rate).Where(rate => rate.ToString().Length > 14)];

    private static string Arrow(string path) => $"""<path d="{path}" fill="none" stroke="#222" marker-end="url(#tip)"/>""";

    private static string Text(double x, double y, string anchor, string text, int size = 15) =>
        Invariant($"""<text x="{x}" y="{y}" text-anchor="{anchor}" font-size="{size}">{Markup.Html(text)}</text>""");
}
