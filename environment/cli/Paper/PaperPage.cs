using System.Text.Json;

namespace EpiKit.Cli;

/// <summary>A run as a journal article: title, abstract, contents, body and provenance.</summary>
internal static class PaperPage
{
    public static string Html(NotebookRun run)
    {
        var (notebook, results, article) = (run.Notebook, run.Results, new Article(run));
        var titleCell = Article.TitleCell(notebook);

        // The answer is computed last and read first: a cell tagged 'abstract' shows its output at the top.
        var answers = notebook.Cells.Where(cell => cell.IsCode && cell.Tags.Contains("abstract")).ToArray();
        var summary = (titleCell is null ? "" : article.Text(titleCell)) + string.Concat(answers.Select(article.Outputs));
        var body = string.Join('\n', notebook.Cells.Where(cell => cell != titleCell && cell.Source.Trim() != "").Select(cell =>
            cell.Kind == "markdown" ? article.Text(cell)
            : !cell.IsCode ? ""
            : FoldedCode.Html(cell) + (cell.HasParameters ? Parameters(results) : "") + (answers.Contains(cell) ? "" : article.Outputs(cell))));
        var contents = article.Sections.Append((Id: "provenance", Html: "Provenance")).Select(section => $"""<li><a href="#{section.Id}">{section.Html}</a></li>""");
        return Page.Html(results.Title, $"""
            <header>
            <p class="masthead"><span>EpiKit · {Markup.Html(notebook.Name)}</span> <span>{Markup.Html(results.Standing())}</span></p>
            {Banner(results)}
            <h1>{Markup.Html(results.Title)}</h1>
            {(summary.Trim() == "" ? "" : $"""<section class="abstract"><h2>Abstract</h2>{summary}</section>""")}
            <nav><h2>Contents</h2><ul>{string.Concat(contents)}</ul></nav>
            </header>
            {body}
            {Provenance(results, "this paper")}
            """, results.Data == DataKind.Synthetic);
    }

    /// <summary>A page is for sharing, so it names a parameter's file and not its folder.</summary>
    public static string Shared(string name, string text) => Settings.IsPath(name) ? Path.GetFileName(text) : text;

    private static string Banner(ResultsFile results) => results.Data switch
    {
        DataKind.Synthetic => """<p class="banner"><b>Synthetic data.</b> This paper was made from simulated stand-ins. Its numbers describe no real epidemic, and no claim about real data is judged. To insist on the real ones, run it with <code>--data real</code>.</p>""",
        DataKind.User => $"""<p class="banner"><b>Your own data.</b> This paper analyses {Markup.Html(string.Join(", ", results.Inputs.Where(i => i.Kind == DataKind.User).Select(i => i.Name).Distinct()))}, so no claim about the source's data is judged.</p>""",
        _ => "",
    };

    private static string Parameters(ResultsFile results)
    {
        var items = results.Parameters.Where(p => p.Value.ToString() != "").Select(p =>
            $"<li><code>{Markup.Html(p.Key)}</code> = {Markup.Html(Shown(p.Key, p.Value))}{(results.Set.Contains(p.Key) ? " <i>(set on the command line)</i>" : "")}</li>");
        return $"""<ul class="parameters">{string.Concat(items)}</ul>""";

        static string Shown(string name, JsonElement value) => value.ValueKind switch
        {
            JsonValueKind.Number => Readable.Text(value.GetDouble(), "#,0.###############"),
            JsonValueKind.Array => string.Join(", ", value.EnumerateArray().Select(item => Shown(name, item))),
            _ => Shared(name, value.ToString()),
        };
    }

    public static string Provenance(ResultsFile results, string product)
    {
        var inputs = results.Inputs.Select(input => Entry(input.Name, input.Kind == DataKind.User ? "Your own file." : $"{input.Credit}. Licence: {input.Licence}.", input.Sha256));
        var software = string.Join(", ", results.Versions.Select(version => $"{version.Key} {version.Value}"));
        return $"""
            <section class="provenance"><h2 id="provenance">Provenance</h2><dl>
            {Entry(results.Notebook.Name, $"The notebook that made {product}.", results.Notebook.Sha256)}
            {string.Concat(inputs)}
            <dt>Software</dt><dd>{Markup.Html(software)}.</dd>
            {string.Concat(results.Warnings.Select((warning, i) => $"{(i == 0 ? "<dt>Notes</dt>" : "")}<dd>{Markup.Html(warning)}</dd>"))}
            </dl></section>
            """;

        static string Entry(string name, string text, string sha256) => $"<dt>{Markup.Html(name)}</dt><dd>{Markup.Html(text)}<br><code>SHA-256 {sha256}</code></dd>";
    }
}
