using System.Text.RegularExpressions;
using Markdig;
using Markdig.Extensions.Mathematics;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace EpiKit.Cli;

/// <summary>Turns cells and their outputs into an article's HTML, numbering its sections, figures and tables on the way.</summary>
internal sealed partial class Article(NotebookRun run)
{
    private const int LongestPrintout = 20_000;

    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder().UseMathematics().UsePipeTables().UseAutoLinks().Build();

    private int _figures;
    private int _tables;
    private int _numbered;

    /// <summary>The anchor and the HTML of each second-level heading so far.</summary>
    public List<(string Id, string Html)> Sections { get; } = [];

    /// <summary>The first cell, if it starts with a first-level heading: the title, and then the abstract.</summary>
    public static Cell? TitleCell(Notebook notebook) => notebook.Cells.FirstOrDefault(cell => cell.Kind == "markdown" && Title().IsMatch(cell.Source));

    public static string TitleOf(Notebook notebook) =>
        TitleCell(notebook) is { } cell ? Markdown.ToPlainText(Title().Match(cell.Source).Value, Pipeline).Trim() : notebook.Name;

    /// <summary>Displayed HTML without what only a live notebook needs.</summary>
    public static string Offline(string html) => LiveOnly().Replace(html, "");

    /// <summary>A Markdown cell, less the title if it has it.</summary>
    public string Text(Cell cell) => FromMarkdown(cell == TitleCell(run.Notebook) ? Title().Replace(cell.Source, "") : cell.Source, cell);

    /// <summary>What a code cell showed.</summary>
    public string Outputs(Cell cell) => string.Concat(run.Outputs[cell].Select(output => output switch
    {
        Printed printed => Printout(printed.Text),
        Displayed { Forms: var forms } when forms.TryGetValue("text/html", out var html) => Numbered(Offline(html)),
        Displayed { Forms: var forms } when forms.TryGetValue("text/markdown", out var markdown) => FromMarkdown(markdown, cell),
        Displayed { Forms: var forms } when forms.TryGetValue("text/latex", out var tex) => FromMarkdown(tex, cell),
        Displayed { Forms: var forms } when forms.TryGetValue("image/svg+xml", out var svg) => svg,
        Displayed { Forms: var forms } when forms.Keys.FirstOrDefault(type => type.StartsWith("image/", StringComparison.Ordinal)) is { } image =>
            $"""<img alt="" src="data:{Markup.Html(image)};base64,{Markup.Html(forms[image])}">""",
        Displayed { Forms: var forms } => Printout(forms.Values.First()),
        _ => "",
    }));

    private static string Printout(string text) => $"""<pre class="printout">{Markup.Html(text[..Math.Min(text.Length, LongestPrintout)])}</pre>"""
        + (text.Length > LongestPrintout ? """<p class="size">The rest is in the executed notebook.</p>""" : "");

    private string FromMarkdown(string markdown, Cell cell)
    {
        var document = Markdown.Parse(markdown, Pipeline);
        foreach (var maths in document.Descendants<MathInline>().Where(maths => maths.DelimiterCount == 2))
        {
            maths.GetAttributes().AddClass("display");
        }

        foreach (var image in document.Descendants<LinkInline>().Where(link => link.IsImage))
        {
            image.Url = Embedded(image.Url ?? "", cell);
        }

        return Heading().Replace(document.ToHtml(Pipeline), heading =>
        {
            var text = heading.Groups[1].Value;
            Sections.Add((Invariant($"section-{Sections.Count + 1}"), text == "References" ? text : Invariant($"""<span class="number">{++_numbered}</span> {text}""")));
            return $"""<h2 id="{Sections[^1].Id}">{Sections[^1].Html}</h2>""";
        });
    }

    /// <summary>A pasted or a local image as a data address, so that the paper stays one file.</summary>
    private string Embedded(string address, Cell cell)
    {
        var name = Uri.UnescapeDataString(address);
        if (name.Split(':', 2) is ["attachment", var key] && cell.Attachments?[key]?.AsObject().FirstOrDefault() is { Value: { } pasted } form)
        {
            return $"data:{form.Key};base64,{pasted}";
        }

        var path = Path.Combine(run.Notebook.Folder, name);
        var type = Path.GetExtension(path).ToLowerInvariant() switch { ".png" => "png", ".jpg" or ".jpeg" => "jpeg", ".gif" => "gif", ".svg" => "svg+xml", _ => null };
        return type is not null && File.Exists(path) ? $"data:image/{type};base64,{Convert.ToBase64String(File.ReadAllBytes(path))}" : address;
    }

    private string Numbered(string html) => Marks().Replace(html, mark => mark.Value switch
    {
        Markup.FigureNumber => Invariant($"""<b id="figure-{++_figures}">Figure {_figures}.</b> """),
        Markup.TableNumber => Invariant($"""<b id="table-{++_tables}">Table {_tables}.</b> """),
        _ => (run.Results.Data == DataKind.Synthetic ? Markup.SyntheticNotice : "") + mark.Value,
    });

    [GeneratedRegex(@"\A\s*# +.+")]
    private static partial Regex Title();

    [GeneratedRegex("<h2>(.*?)</h2>")]
    private static partial Regex Heading();

    [GeneratedRegex($"{Markup.LiveStart}.*?{Markup.LiveEnd}", RegexOptions.Singleline)]
    private static partial Regex LiveOnly();

    [GeneratedRegex($"{Markup.FigureNumber}|{Markup.TableNumber}|</figcaption>")]
    private static partial Regex Marks();
}
