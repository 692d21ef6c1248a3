using Microsoft.Playwright;

namespace Surety.ReportTests;

/// <summary>The Chromium on PATH, started once for a class of tests.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private IPlaywright _playwright;
    private IBrowser _browser;

    public async ValueTask InitializeAsync()
    {
        string[] names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];
        string program = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(folder => names.Select(name => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
        if (program is null) return;
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = program,
            ChromiumSandbox = !Environment.IsPrivilegedProcess,
            Args = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
        });
    }

    /// <summary>Opens a local page; whatever it logs, and whatever else it asks for, is added to the complaints.</summary>
    public async Task<IPage> Open(string path, List<string> complaints)
    {
        Assert.SkipWhen(_browser is null, "Chromium is not on PATH; install it to test the reports in a browser");
        string address = new Uri(path).AbsoluteUri;
        IPage page = await _browser.NewPageAsync();
        page.Console += (_, message) => complaints.Add("console: " + message.Text);
        page.PageError += (_, error) => complaints.Add("error: " + error);
        page.Request += (_, request) => complaints.AddRange(request.IsNavigationRequest && request.Url.StartsWith("file:", StringComparison.Ordinal) ? [] : ["request: " + request.Url]);
        await page.GotoAsync(address);
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        if (_browser is not null) await _browser.DisposeAsync();
        _playwright?.Dispose();
    }
}
