using Plotly.NET;

namespace EpiKit;

/// <summary>One or more plots with a caption. A paper numbers it. Panels stand two to a row, or one on a phone.</summary>
public sealed partial class Figure
{
    private readonly string _caption;
    private readonly Plot[] _plots;

    private Figure(string caption, Plot[] plots) => (_caption, _plots) = (caption, plots);

    /// <summary>A figure of plots or Plotly.NET charts. The caption is plain text.</summary>
    public static Figure Of(string caption, params IEnumerable<Plot> plots) => plots.ToArray() is { Length: > 0 } all
        ? new(caption, all)
        : throw new ArgumentException("A figure needs at least one plot, such as Plot.Of(\"Day\", \"Cases\").Line(\"Model\", values).");

    /// <summary>The same figure with another caption.</summary>
    public Figure Captioned(string caption) => new(caption, _plots);

    internal string ToHtml()
    {
        var notice = Session.Current.Data == DataKind.Synthetic ? Markup.LiveOnly(Markup.SyntheticNotice) : "";
        var columns = _plots.Length > 1 ? "repeat(auto-fit,minmax(max(290px,40%),1fr))" : "minmax(0,1fr)";
        return $"""<figure class="tex2jax_ignore"><div class="panels" style="display:grid;grid-template-columns:{columns}">{string.Concat(_plots.Select(PanelHtml))}</div>"""
            + $"<figcaption>{Markup.FigureNumber}{Markup.Html(_caption)}{notice}</figcaption></figure>";
    }

    private static string PanelHtml(Plot plot)
    {
        var (panel, chart) = (plot.Panel, plot.ToChart());
        var remark = panel.Remark == "" ? "" : $"<br><small>{Markup.Html(panel.Remark)}</small>";
        var heading = panel.Title + remark == "" ? "" : $"""<p class="heading"><b>{Markup.Html(panel.Title)}</b>{remark}</p>""";

        // The live chart fetches plotly.js from the web. A paper carries its own, and draws the chart from this JSON.
        var offline = Session.Current.Exporting
            ? $"""<div class="chart"><script type="application/json">{GenericChart.toJson(chart).Replace("<", @"\u003c", StringComparison.Ordinal)}</script></div>"""
            : "";
        return $"""<div class="panel" style="min-width:0">{heading}{offline}{Markup.LiveOnly(Live(chart))}</div>""";
    }

    /// <summary>Plotly.NET pastes labels into a script as they are, where "&lt;/script&gt;" would end it.</summary>
    private static string Live(GenericChart chart)
    {
        var html = Plotly.NET.Interactive.Formatters.toInteractiveHTML(chart);
        var start = html.IndexOf('>', html.IndexOf("<script", StringComparison.Ordinal));
        var end = html.LastIndexOf("</script>", StringComparison.Ordinal);
        var script = html[start..end].Replace("</", @"<\/", StringComparison.Ordinal).Replace("<!--", @"\u003c!--", StringComparison.Ordinal);
        return html[..start] + script + html[end..];
    }
}
