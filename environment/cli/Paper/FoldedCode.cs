using System.Text;
using Microsoft.CodeAnalysis.CSharp;

namespace EpiKit.Cli;

/// <summary>A cell's source, coloured, behind a fold.</summary>
internal static class FoldedCode
{
    public static string Html(Cell cell)
    {
        var html = new StringBuilder();
        foreach (var token in SyntaxFactory.ParseTokens(cell.Source))
        {
            var kind = SyntaxFacts.IsReservedKeyword(token.Kind()) || token.Text == "var" ? "keyword" : token.Kind() switch
            {
                SyntaxKind.NumericLiteralToken => "numeral",
                SyntaxKind.StringLiteralToken or SyntaxKind.InterpolatedStringToken or SyntaxKind.MultiLineRawStringLiteralToken => "string",
                _ => null,
            };
            html.Append(Trivia(token.LeadingTrivia.ToFullString())).Append(Span(kind, token.Text)).Append(Trivia(token.TrailingTrivia.ToFullString()));
        }

        return Invariant($"""<details class="code"><summary>Code of cell {cell.Number}</summary><pre><code>{html}</code></pre></details>""");
    }

    private static string Trivia(string text) => Span(text.TrimStart().StartsWith('/') ? "comment" : null, text);

    private static string Span(string? kind, string text) => kind is null ? Markup.Html(text) : $"""<span class="{kind}">{Markup.Html(text)}</span>""";
}
