namespace EpiKit;

/// <summary>The claims table. When it is displayed, its verdicts go to <c>results.json</c> and the index of papers.</summary>
public sealed class Claims
{
    private readonly string _caption;
    private readonly Judgement[] _rows;

    private Claims(string caption, Judgement[] rows) => (_caption, _rows) = (caption, rows);

    /// <summary>A table of claims that premises have judged.</summary>
    public static Claims Of(string caption, params IEnumerable<Judgement>[] judged) => new(caption, [.. judged.SelectMany(group => group)]);

    /// <summary>The count of each verdict, such as "5 reproduced, 2 not reproduced".</summary>
    public override string ToString() => Tally(_rows.OrderBy(row => row.Verdict).Select(row => row.VerdictText));

    internal static string Tally(IEnumerable<string> verdicts) => string.Join(", ", verdicts.CountBy(verdict => verdict).Select(v => Invariant($"{v.Value} {v.Key}")));

    internal string Show()
    {
        var recorded = Session.Current.Claims;
        recorded.RemoveAll(old => _rows.Any(row => row.Claim.Statement == old.Claim.Statement));
        recorded.AddRange(_rows);
        Session.Current.Tables["claims"] = Table.Unsaved(recorded)
            .Column("claim", row => row.Claim.Statement)
            .Column("printed", row => row.Claim.Printed)
            .Column("computed", row => row.Claim.Computed)
            .Column("tolerance", row => row.Claim.Tolerance)
            .Column("verdict", row => row.VerdictText)
            .Column("reason", row => row.Reason)
            .Grid.ToCsv();

        // An obstacle that many claims share is stated once, below the table.
        var obstacles = _rows.Where(row => row.Verdict == Verdict.NotJudged).Select(row => row.Reason).Distinct();
        const string Head = """<tr><th style="text-align:left">Claim, and the figure that tests it</th><th>Source</th><th>Ours</th><th>Tolerance</th><th>Verdict</th></tr>""";
        return Grid.Wrap(
            _caption,
            $"""<table class="claims"><thead>{Head}</thead><tbody>{string.Concat(_rows.Select(Row))}</tbody></table>""",
            string.Concat(obstacles.Select(reason => $"""<p class="size">{Markup.Html(reason)}</p>""")));
    }

    private static string Row(Judgement row)
    {
        var (claim, failed) = (row.Claim, row.Verdict == Verdict.NotReproduced);
        var reason = failed && row.Reason != "" ? $"""<tr class="reason"><td colspan="5" style="text-align:left"><i>{Markup.Html(row.Reason)}</i></td></tr>""" : "";
        var mark = row.Verdict == Verdict.Reproduced ? "✓" : failed ? "✗" : "○";
        return $"""<tr><td style="text-align:left">{Markup.Html(claim.Statement)}</td>"""
            + $"""<td data-label="Source">{(claim.Printed is null ? "in words" : Readable.Text(claim.Printed))}</td>"""
            + $"""<td data-label="Ours">{Readable.Text(claim.Computed)}</td><td data-label="Tolerance">{Markup.Html(claim.Tolerance)}</td>"""
            + $"""<td class="verdict {row.VerdictText.Replace(' ', '-')}">{mark} {row.VerdictText}</td></tr>{reason}""";
    }
}
