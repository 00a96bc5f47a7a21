using System.Reflection;
using System.Text;
using System.Text.RegularExpressions;

namespace EpiKit.Cli;

/// <summary>A complete HTML file with its styles, fonts and scripts inside it, so that it needs no network.</summary>
internal static partial class Page
{
    public const string Generator = """<meta name="generator" content="EpiKit">""";

    private static readonly Assembly Own = typeof(Page).Assembly;
    private static readonly Assembly PlotlyNet = typeof(Plotly.NET.GenericChart).Assembly;

    public static string Html(string title, string body, bool synthetic)
    {
        var maths = body.Contains("class=\"math", StringComparison.Ordinal);
        var charts = body.Contains("class=\"chart\"", StringComparison.Ordinal);
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            {Generator}
            <title>{Markup.Html(title)}</title>
            <link rel="icon" href="data:,">
            <style>{Text(Own, "paper.css")}</style>
            </head>
            <body{(synthetic ? " data-synthetic" : "")}>
            <main>
            {body}
            </main>
            {(maths ? $"<!-- KaTeX\n{Text(Own, "katex-LICENSE")}--><style>{KatexStyle()}</style>{Script(Own, "katex.min.js")}" : "")}
            {(charts ? Script(PlotlyNet, PlotlyNet.GetManifestResourceNames().Single(name => name.EndsWith(".min.js", StringComparison.Ordinal))) : "")}
            {Script(Own, "paper.js")}
            </body>
            </html>

            """;
    }

    private static string Script(Assembly assembly, string name) => $"<script>{Text(assembly, name).Replace("</script", @"<\/script", StringComparison.Ordinal)}</script>";

    /// <summary>KaTeX's style sheet with the fonts that we carry inlined, and the others dropped.</summary>
    private static string KatexStyle() => FontFace().Replace(Text(Own, "katex.min.css"), face => Bytes(Own, face.Groups["file"].Value) is { } font
        ? $"{face.Groups["head"].Value}src:url(data:font/woff2;base64,{Convert.ToBase64String(font)})}}"
        : "");

    private static string Text(Assembly assembly, string name) => Encoding.UTF8.GetString(Bytes(assembly, name)!);

    private static byte[]? Bytes(Assembly assembly, string name)
    {
        using var stream = assembly.GetManifestResourceStream(name);
        var bytes = stream is null ? null : new byte[stream.Length];
        stream?.ReadExactly(bytes);
        return bytes;
    }

    [GeneratedRegex(@"(?<head>@font-face\{[^}]*?)src:url\(fonts/(?<file>[^)]+)\)[^}]*\}")]
    private static partial Regex FontFace();
}
