using System.Collections.Concurrent;
using PuppeteerSharp;

namespace EpiKit.Tests;

/// <summary>A page in headless Chromium, with no network, that remembers everything that went wrong.</summary>
internal sealed class Browser(IBrowser browser, IPage page, ConcurrentQueue<string> problems) : IAsyncDisposable
{
    public IPage Page => page;

    /// <summary>Console errors, script errors, and requests for anything but the file itself.</summary>
    public string[] Problems => [.. problems];

    /// <summary>A browser that can reach no host but this machine.</summary>
    public static Task<IBrowser> LaunchAsync()
    {
        var path = Environment.GetEnvironmentVariable("EPIKIT_CHROMIUM") ?? Programs.OnPath("chromium", "chromium-browser", "google-chrome", "chrome");
        Assert.SkipWhen(path is null, "Needs Chromium: put it on the PATH, or set EPIKIT_CHROMIUM.");
        return Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = path,
            Timeout = 120_000,
            Args =
            [
                "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync",
                "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"", .. Environment.IsPrivilegedProcess ? (string[])["--no-sandbox"] : [],
            ],
        });
    }

    public static async Task<Browser> OpenAsync(string file, int width = 1000)
    {
        var browser = await LaunchAsync();
        var (page, problems, address) = (await browser.NewPageAsync(), new ConcurrentQueue<string>(), new Uri(file).AbsoluteUri);
        page.PageError += (_, e) => problems.Enqueue(e.Message);
        page.Console += (_, e) => Note(e.Message.Type == ConsoleType.Error, e.Message.Text);
        page.Request += (_, e) => Note(!e.Request.IsNavigationRequest && !e.Request.Url.StartsWith("data:", StringComparison.Ordinal), e.Request.Url);
        page.DefaultTimeout = 120_000;
        await page.SetOfflineModeAsync(true);
        await page.SetViewportAsync(new() { Width = width, Height = 800 });
        await page.GoToAsync(address);
        await page.WaitForSelectorAsync("body[data-ready]");
        return new(browser, page, problems);

        void Note(bool wrong, string text)
        {
            if (wrong)
            {
                problems.Enqueue(text);
            }
        }
    }

    /// <summary>How many elements match a selector and, if given, a JavaScript test on <c>e</c>.</summary>
    public Task<int> CountAsync(string selector, string test = "true") =>
        page.EvaluateExpressionAsync<int>($"[...document.querySelectorAll('{selector}')].filter(e => {test}).length");

    public async ValueTask DisposeAsync() => await browser.DisposeAsync();
}
