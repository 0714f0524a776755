using InventoryWorker.IntegrationTests.Support;
using Microsoft.Playwright;

namespace InventoryWorker.IntegrationTests.Web;

/// <summary>The system's Chromium, headless: the one that INVENTORY_TEST_BROWSER names, else the first on the PATH.</summary>
internal sealed class Browser(IPlaywright playwright, IBrowser chromium) : IAsyncDisposable
{
    private static readonly string[] Programs = ["chromium", "chromium-browser", "google-chrome"];

    /// <summary>It can resolve no name, so neither a page nor Chromium's own services can reach beyond this machine.</summary>
    private static readonly string[] Flags =
        ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];

    /// <summary>What the pages have logged, which includes anything that the security policy blocked or that failed to load.</summary>
    public List<string> Complaints { get; } = [];

    public static async Task<Browser> StartAsync()
    {
        var folders = Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [];
        var path = Environment.GetEnvironmentVariable("INVENTORY_TEST_BROWSER")
            ?? Programs.SelectMany(program => folders.Select(folder => Path.Combine(folder, program))).FirstOrDefault(File.Exists)
            ?? throw new InvalidOperationException("The page tests need Chromium. Install it, or set INVENTORY_TEST_BROWSER to its path.");
        var playwright = await Playwright.CreateAsync();
        return new Browser(playwright, await playwright.Chromium.LaunchAsync(new() { ExecutablePath = path, Args = Flags }));
    }

    public async Task<IPage> OpenAsync(TestWorker worker, BrowserNewPageOptions? options = null)
    {
        options ??= new();
        options.BaseURL = worker.Http.BaseAddress?.AbsoluteUri;
        var page = await chromium.NewPageAsync(options);
        page.SetDefaultTimeout((float)Eventually.Patience.TotalMilliseconds);
        page.Console += (_, message) => Complaints.Add(message.Text);
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        playwright.Dispose();
    }
}
