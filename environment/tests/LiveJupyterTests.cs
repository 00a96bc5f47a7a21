using System.Text.RegularExpressions;
using PuppeteerSharp;

namespace EpiKit.Tests;

/// <summary>A notebook used by hand: in Jupyter's classic page, in a browser, on the stock kernel.</summary>
public sealed partial class LiveJupyterTests(StockKernelTests.Jupyter jupyter) : IClassFixture<StockKernelTests.Jupyter>
{
    private const string LastTotal = "document.querySelectorAll('.js-plotly-plot')[1]?.data?.[0].y.at(-1)";

    [Fact]
    public async Task Changing_a_cell_redraws_the_chart()
    {
        using var folder = new TempFolder();
        var notebook = File.ReadAllText(Path.Combine(TestData.Root, "notebooks", "04-beta-identification.ipynb"));
        folder.Write("live.ipynb", notebook.Replace("../environment/kit.csx", Programs.Loader.Replace('\\', '/'), StringComparison.Ordinal));
        await using var browser = await Browser.LaunchAsync();
        using var server = jupyter.Start("notebook", "--no-browser", "--allow-root", "--ip=127.0.0.1", $"--notebook-dir={folder.Path}");
        try
        {
            var page = await OpenAsync(browser, server.StandardError);
            await page.WaitForExpressionAsync("window.Jupyter?.notebook?._fully_loaded && Jupyter.notebook.kernel?.info_reply?.implementation");
            await page.EvaluateExpressionAsync("Jupyter.notebook.execute_cell_range(0, 9)");
            await page.WaitForExpressionAsync($"{LastTotal} === {Catalog.BrazilStates.Series("RS").FromFirstCase(770)[^1]:F0}");

            await page.EvaluateExpressionAsync("""
                const cell = Jupyter.notebook.get_cell(3);
                cell.set_text(cell.get_text().replace('region = null', 'region = "SP"'));
                Jupyter.notebook.execute_cell_range(3, 9);
                """);
            await page.WaitForExpressionAsync($"{LastTotal} === {Catalog.BrazilStates.Series("SP").FromFirstCase(770)[^1]:F0}");
            Assert.NotEmpty(await page.QuerySelectorAllAsync(".js-plotly-plot .trace path"));
            Assert.Empty(await page.QuerySelectorAllAsync(".output_error, .output_stderr"));
        }
        finally
        {
            server.Kill(entireProcessTree: true);
            await server.WaitForExitAsync(TestContext.Current.CancellationToken);
        }
    }

    /// <summary>Opens the notebook at the address that the server logs, answering the request for plotly.js from Plotly.NET's own copy.</summary>
    private static async Task<IPage> OpenAsync(IBrowser browser, StreamReader log)
    {
        var address = Match.Empty;
        while (!address.Success)
        {
            address = Address().Match(await log.ReadLineAsync() ?? throw new IOException("Jupyter exited."));
        }

        _ = log.ReadToEndAsync();
        var assembly = typeof(Plotly.NET.GenericChart).Assembly;
        using var script = new StreamReader(assembly.GetManifestResourceStream(assembly.GetManifestResourceNames().Single(name => name.EndsWith(".min.js", StringComparison.Ordinal)))!);
        var plotly = await script.ReadToEndAsync();
        var page = await browser.NewPageAsync();
        page.DefaultTimeout = 180_000;
        await page.SetRequestInterceptionAsync(true);
        page.Request += async (_, e) => await (
            e.Request.Url.StartsWith(address.Groups[1].Value, StringComparison.Ordinal) ? e.Request.ContinueAsync()
            : e.Request.Url.Contains("plotly-", StringComparison.Ordinal) ? e.Request.RespondAsync(new() { ContentType = "text/javascript; charset=utf-8", Body = plotly })
            : e.Request.AbortAsync());
        await page.GoToAsync($"{address.Groups[1].Value}notebooks/live.ipynb{address.Groups[2].Value}");
        return page;
    }

    [GeneratedRegex(@"(http://127\.0\.0\.1:\d+/)(\?token=\w+)")]
    private static partial Regex Address();
}
