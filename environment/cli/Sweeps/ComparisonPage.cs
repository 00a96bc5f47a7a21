using MathNet.Numerics.Statistics;

namespace EpiKit.Cli;

/// <summary>A sweep's <c>index.html</c>: what went wrong, how the values and verdicts vary, and every run.</summary>
internal static class ComparisonPage
{
    private const int MostPanels = 24, MostRows = 10_000, MostProblems = 20;

    private static readonly string[] VerdictHeadings = ["Reproduced", "Not reproduced", "Not judged"];

    public static string Html(Summary summary)
    {
        var (plan, name) = (summary.Plan, Path.GetFileNameWithoutExtension(summary.Plan.Notebook));
        var title = summary.Results.FirstOrDefault()?.Title ?? name;
        var synthetic = summary.Results.Any(results => results.Data == DataKind.Synthetic);
        var parameters = plan.Sets.Names.Select((parameter, i) => $"<li><code>{Markup.Html(parameter)}</code> = {Markup.Html(Levels(plan, i))}</li>");
        var body = $"""
            <header>
            <p class="masthead"><span>EpiKit · sweep of {Markup.Html(name)}</span> <span>{Markup.Html(summary.Standing())}</span></p>
            {(synthetic ? """<p class="banner"><b>Synthetic data.</b> These runs were made from simulated stand-ins. Their numbers describe no real epidemic. To insist on the real data, sweep with <code>--data real</code>.</p>""" : "")}
            <h1>{Markup.Html(title)}</h1>
            </header>
            <p>This page compares {Summary.Count(summary.Runs.Length)} of the notebook. <a href="summary.csv">summary.csv</a> has a row for each, with every digit.
            Parameters that are not listed here keep the notebook's values.</p>
            <ul class="parameters">{string.Concat(parameters)}</ul>
            {Problems(summary)}
            {Values(summary)}
            {Verdicts(summary)}
            {Notes(summary)}
            {Runs(summary)}
            {Provenance(summary)}
            """;
        return Page.Html($"Sweep: {title}", body, synthetic);
    }

    private static string Levels(Plan plan, int i) => plan.Sets.Rows.Select(row => row[i]).Distinct().Select(text => PaperPage.Shared(plan.Sets.Names[i], text)).ToArray() switch
    {
        { Length: <= 8 } few => string.Join(", ", few),
        var many => Invariant($"{string.Join(", ", many[..3])}, … {many[^1]} ({many.Length:N0} values)"),
    };

    private static string Problems(Summary summary)
    {
        var plots = new ComparisonPlots(summary);

        // A message starts with where it arose. Runs that fail on one line are shown once, though each message names its own region.
        var problems = summary.Runs.Where(run => run.Status != RunStatus.Ok).GroupBy(run => (run.StatusText, Place: run.Problem.Split(": ")[0]))
            .OrderByDescending(group => group.Count()).ToArray();
        var items = problems.Take(MostProblems).Select(group =>
            $"""<p class="warning"><b>{Summary.Count(group.Count())} {group.Key.StatusText}:</b> {Markup.Html(string.Join("; ", group.Take(5).Select(plots.Label)))}{(group.Count() > 5 ? "; …" : "")}</p>"""
            + (group.Key.Place == "" ? "" : $"""<pre class="problem">{Markup.Html(group.First().Problem)}</pre>""")
            + (group.All(run => run.Problem == group.First().Problem) ? "" : """<p class="size">That is the first one's message. summary.csv has each run's own.</p>"""));
        return problems.Length == 0 ? "" : $"<h2>Runs without results</h2><p>These are in no figure or count below.</p>{string.Concat(items)}{Rest(problems.Length - MostProblems, "messages")}";
    }

    private static string Values(Summary summary)
    {
        if (summary.Keys.Length == 0)
        {
            return summary.Results.Length == 0 ? "" : """<h2>Values</h2><p>The notebook records no values. Add <code>Results.Value("name", number)</code> to a cell to compare a number here.</p>""";
        }

        var plots = new ComparisonPlots(summary);
        var values = summary.Keys.Select(key => (Key: key, Runs: summary.Runs.Where(run => run.Value(key) is not null).OrderBy(run => run.Value(key)).ToArray())).ToArray();
        var varying = values.Where(value => value.Runs[0].Value(value.Key) != value.Runs[^1].Value(value.Key)).Select(value => value.Key).ToArray();
        var spread = Table.Unsaved(values)
            .Column("Value", value => value.Key)
            .Column("Runs", value => value.Runs.Length, "N0")
            .Column("Median", value => value.Runs.Select(run => run.Value(value.Key)).Median())
            .Column("Lowest", value => value.Runs[0].Value(value.Key))
            .Column("at", value => varying.Contains(value.Key) ? plots.Label(value.Runs[0]) : "all")
            .Column("Highest", value => value.Runs[^1].Value(value.Key))
            .Column("at", value => varying.Contains(value.Key) ? plots.Label(value.Runs[^1]) : "all");

        // A figure carries its charts for a page without a network only in a session that is exporting.
        Session.Current = new() { Exporting = true };
        var caption = plots.Caption + (varying.Length < values.Length ? " Values that are the same in every run are not drawn." : "");
        var figure = varying.Length == 0 ? "" : Article.Offline(Figure.Of(caption, varying.Take(MostPanels).Select(plots.Of)).ToHtml());
        return $"<h2>Values</h2>{spread.Grid.ToHtml($"The range of each value, with the {plots.Varied} of a run at each end.", 200)}{figure}{Rest(varying.Length - MostPanels, "values")}";
    }

    private static string Verdicts(Summary summary)
    {
        var claims = summary.Results.SelectMany(results => results.Claims).GroupBy(claim => claim.Claim).ToArray();
        var table = Table.Unsaved(claims).Column("Claim, and the figure that tests it", claim => claim.Key);
        table = VerdictHeadings.Aggregate(table, (wider, verdict) =>
            wider.Column(verdict, claim => claim.Count(c => c.Verdict.Equals(verdict, StringComparison.OrdinalIgnoreCase))));
        return claims.Length == 0 ? "" : $"""<h2>Claims</h2><div class="wrapped">{table.Grid.ToHtml("The number of runs with each verdict. A claim is not judged when the data or the parameters are not the source's.", 60)}</div>""";
    }

    private static string Notes(Summary summary)
    {
        var plots = new ComparisonPlots(summary);
        var notes = summary.Runs.SelectMany(run => (run.Results?.Warnings ?? []).Select(note => (Run: run, Note: note))).GroupBy(n => n.Note, n => n.Run).OrderByDescending(note => note.Count()).ToArray();
        var items = notes.Take(MostProblems).Select(note => $"""<p class="warning"><b>{Markup.Html(note.Count() > 3 ? Summary.Count(note.Count()) : string.Join("; ", note.Select(plots.Label)))}:</b> {Markup.Html(note.Key)}</p>""");
        return notes.Length == 0 ? "" : $"<h2>Notes from the runs</h2>{string.Concat(items)}{Rest(notes.Length - MostProblems, "notes")}";
    }

    private static string Runs(Summary summary)
    {
        var (names, varied, keys) = (summary.Plan.Sets.Names, summary.Plan.Varied(), summary.Keys.Take(MostPanels).ToArray());
        var head = varied.Select(i => names[i]).Append("Status").Concat(keys).Select(heading => $"<th><button>{Markup.Html(heading)}</button></th>");
        var rows = summary.Runs.Take(MostRows).Select(run => $"<tr>{string.Concat([
            .. varied.Select(i => Cell(PaperPage.Shared(names[i], run.Set[i]), Summary.Number(run.Set[i]))),
            Status(run),
            .. keys.Select(key => Cell(Readable.Text(run.Value(key)), run.Value(key)))])}</tr>");
        var table = Grid.Wrap(
            $"Every run. Click a heading to sort by it, or a status to open the run's {(summary.Runs.Any(run => run.Paper) ? "paper" : "record")}.",
            $"""<table class="sortable"><thead><tr>{string.Concat(head)}</tr></thead><tbody>{string.Join('\n', rows)}</tbody></table>""");
        return $"<h2>Runs</h2>{table}{Rest(summary.Runs.Length - MostRows, "runs")}{Rest(summary.Keys.Length - keys.Length, "values")}";

        static string Cell(string text, double? number) => Invariant($"<td{(number is null ? "" : Invariant($" data-number=\"{number}\""))}>{Markup.Html(text)}</td>");

        static string Status(RunState run) => run.Status == RunStatus.Missing
            ? Cell(run.StatusText, null)
            : $"""<td><a{(run.Status == RunStatus.Ok ? "" : " class=\"not-reproduced\"")} href="runs/{run.Id}/{(run.Paper ? RunRecord.PaperName : RunRecord.FileName)}">{run.StatusText}</a></td>""";
    }

    private static string Provenance(Summary summary)
    {
        var inputs = summary.Results.SelectMany(results => results.Inputs).Distinct().OrderBy(input => input.Kind).ToArray();
        return summary.Results is not [var first, ..] ? "" : PaperPage.Provenance(first with { Inputs = [.. inputs.Take(MostProblems)], Warnings = [] }, "these runs")
            + (inputs.Length > MostProblems ? Invariant($"""<p class="size">{inputs.Length - MostProblems:N0} more files are in the runs' records.</p>""") : "");
    }

    private static string Rest(int count, string things) => count <= 0 ? "" : Invariant($"""<p class="size">More {things} are in summary.csv: {count:N0}.</p>""");
}
