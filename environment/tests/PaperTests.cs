namespace EpiKit.Tests;

/// <summary>The papers in Chromium, offline.</summary>
public sealed class PaperTests(Exports exports)
{
    private const string Drawn = "e.querySelector(\".trace path, .trace .point, .contour path\")";

    public static TheoryData<string> Notebooks => Programs.Notebooks;

    [Theory]
    [MemberData(nameof(Notebooks))]
    public async Task A_paper_draws_every_chart_and_formula(string name)
    {
        await using var browser = await Browser.OpenAsync(Path.Combine(exports.Folder("real"), name + ".html"));
        Assert.InRange(await browser.CountAsync("figure"), 5, 30);
        Assert.Equal(0, await browser.CountAsync(".chart", $"!{Drawn} || !e.querySelector(\"[class^=x][class$=title]\") || !e.querySelector(\"[class^=y][class$=title]\")"));
        Assert.Equal(0, await browser.CountAsync("figcaption", @"!/^Figure \d+\. .{20}/.test(e.textContent)"));
        Assert.InRange(await browser.CountAsync(".katex"), 5, 1000);
        Assert.Equal(0, await browser.CountAsync(".katex-error"));
        Assert.Equal(0, await browser.CountAsync("nav a", "!document.querySelector(e.hash)"));
        Assert.Equal(0, await browser.CountAsync("p, td, figcaption", @"/NaN|Infinity|\$/.test(e.innerText)"));
        Assert.Equal(2, await browser.CountAsync(".abstract p"));
        Assert.Empty(browser.Problems);
    }

    [Theory]
    [MemberData(nameof(Notebooks))]
    public async Task A_synthetic_paper_fits_a_phone_and_marks_every_figure(string name)
    {
        await using var browser = await Browser.OpenAsync(Path.Combine(exports.Folder("synthetic"), name + ".html"), width: 375);
        Assert.InRange(await browser.Page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 300, 375);
        Assert.Equal(1, await browser.CountAsync("header .banner", "/Synthetic data/.test(e.textContent)"));
        Assert.Equal(0, await browser.CountAsync("figcaption", "!/synthetic data/.test(e.textContent)"));
        Assert.Equal(0, await browser.CountAsync(".chart", $"!{Drawn} || !/SYNTHETIC/.test(e.querySelector(\".infolayer\").textContent)"));
        Assert.Empty(browser.Problems);
    }

    [Fact]
    public async Task The_slider_shows_another_level()
    {
        await using var browser = await Browser.OpenAsync(Path.Combine(exports.Folder("synthetic"), "04-beta-identification.html"));
        const string Rates = "new Set(document.querySelector('.slider-container').closest('.chart').data.findLast(t => t.visible).y).size";
        Assert.InRange(await browser.Page.EvaluateExpressionAsync<int>(Rates), 2, 7);
        await browser.Page.EvaluateExpressionAsync("document.querySelector('.slider-container').scrollIntoView({block: 'center'})");
        var rail = (await (await browser.Page.QuerySelectorAsync(".slider-rail-touch-rect")).BoundingBoxAsync())!;
        await browser.Page.Mouse.ClickAsync(rail.X + rail.Width - 10, rail.Y + 10);
        await browser.Page.WaitForExpressionAsync($"{Rates} > 500");
        Assert.Empty(browser.Problems);
    }

    [Fact]
    public async Task Raw_charts_are_drawn_and_a_users_text_stays_text()
    {
        const string Text = "</script><i id=x>*a*</i> $b$ [LAYOUT] <!--";
        using var folder = new TempFolder();
        Programs.Notebook(
            folder,
            "n",
            """var s = "";""",
            "# A title\n\nWith $x^2$.",
            "Chart.Line<int, int, string>(new[] { 1, 2 }, new[] { 3, 4 }, Name: s)",
            "Figure.Of(s, Plot.Of(s, s).Line(s, [1.0, 2]).Line(s, [2.0, 1]).Titled(s))",
            """Console.WriteLine(s); Results.Warn(s).Display(); Prose.Of($"{s}").Display();""",
            """Table.Of("t", s, [s]).Column(s, row => row)""",
            "using Plotly.NET;\nFigure.Of(\"Both namespaces\", Plot.Of(\"x\", \"y\").Line(\"a\", [1.0, 2]).ToChart())");
        Programs.Epikit(folder.Path, "run", "n", "--set", $"s={Text}").Succeeded();

        await using var browser = await Browser.OpenAsync(folder["out/n.html"]);
        Assert.Equal(3, await browser.CountAsync(".chart", Drawn));
        Assert.Equal(0, await browser.CountAsync("#x, em"));
        Assert.Equal(1, await browser.CountAsync(".katex"));
        foreach (var place in (string[])["figcaption", ".heading", ".legendtext", ".xtitle", ".printout", ".warning", "main > p:not([class])", ".caption", "th", "td", ".parameters"])
        {
            Assert.True(await browser.CountAsync(place, $"e.textContent.includes('{Text}')") > 0, place);
        }

        Assert.Empty(browser.Problems);
    }
}
