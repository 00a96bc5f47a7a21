namespace EpiKit.Cli;

/// <summary><c>index.html</c>: every paper in the output folder, with its verdicts.</summary>
internal static class IndexPage
{
    public static string Html((string Name, ResultsFile? Results)[] papers) => Page.Html(
        "EpiKit papers",
        $"""
        <header><p class="masthead"><span>EpiKit</span></p><h1>Papers</h1></header>
        <p>Each paper was computed from its notebook. A claim is <i>not judged</i> when the data or the parameters are not the source's.</p>
        {string.Join('\n', papers.Select(paper => Entry(paper.Name, paper.Results)))}
        """,
        synthetic: false);

    private static string Entry(string name, ResultsFile? results)
    {
        var address = Uri.EscapeDataString(name);
        var title = $"""<h2><a href="{address}.html">{Markup.Html(results?.Title ?? name)}</a></h2>""";
        if (results is null)
        {
            return $"""<section class="entry">{title}<p class="size">Its {ResultsFile.FileName} cannot be read. Run the notebook again to list its verdicts.</p></section>""";
        }

        var files = results.Tables.Prepend(ResultsFile.FileName).Select(file => $""" · <a href="{address}/{Uri.EscapeDataString(file)}">{Markup.Html(file)}</a>""");
        var claims = results.Claims.Select(claim =>
            $"""<li><span class="verdict {Markup.Html(claim.Verdict.Replace(' ', '-'))}">{Markup.Html(claim.Verdict)}</span> <span>{Markup.Html(claim.Claim)}</span></li>""");
        return $"""
            <section class="entry">{title}
            <p{(results.Data == DataKind.Synthetic ? " class=\"banner\"" : "")}>Made from {Markup.Html(results.Standing())}.</p>
            <ul class="verdicts">{string.Concat(claims)}</ul>
            <p class="size"><a href="{address}.ipynb">{Markup.Html(name)}.ipynb</a>{string.Concat(files)}</p>
            </section>
            """;
    }
}
