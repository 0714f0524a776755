using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Net;
using InventoryWorker.IntegrationTests.Servers;

namespace InventoryWorker.IntegrationTests.Support;

/// <summary><c>inventory-worker serve</c> in a process of its own, with all that it logs.</summary>
internal sealed class WorkerProcess : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> log = new();
    private readonly HttpClient http = new(new HttpClientHandler { UseProxy = false });
    private readonly Process process;

    /// <param name="settings">Such as "Inventory__Intake__Prefetch=50".</param>
    public WorkerProcess(TestSite site, params string[] settings)
    {
        var start = WorkerProgram.StartInfo(site, "serve");
        http.BaseAddress = new UriBuilder("http", "127.0.0.1", FreePort.Find()).Uri;
        start.Environment["ASPNETCORE_URLS"] = http.BaseAddress.AbsoluteUri;
        foreach (var setting in settings.Select(setting => setting.Split('=', 2)))
        {
            start.Environment[setting[0]] = setting[1];
        }

        process = Process.Start(start) ?? throw new InvalidOperationException("The program did not start.");
        process.OutputDataReceived += (_, line) => log.Enqueue(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => log.Enqueue(line.Data ?? "");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public string Log => string.Join('\n', log);

    /// <summary>The bodies of pages that must all be there.</summary>
    public async Task<string> GetTextAsync(string apiKey, params string[] paths)
    {
        http.DefaultRequestHeaders.Authorization = new("Bearer", apiKey);
        return string.Concat(await Task.WhenAll(paths.Select(http.GetStringAsync)));
    }

    public Task WaitForLogAsync(params string[] inOneLine) => Eventually.TrueAsync(
        () => Task.FromResult(log.Any(line => inOneLine.All(line.Contains))), $"the log to say {string.Join(" and ", inOneLine)}");

    public Task WaitUntilReadyAsync() => WaitForAsync("/health/ready", HttpStatusCode.OK);

    public async Task WaitUntilLiveButNotReadyAsync()
    {
        await WaitForAsync("/health/live", HttpStatusCode.OK);
        await WaitForAsync("/health/ready", HttpStatusCode.ServiceUnavailable);
    }

    public Task SignalAsync(string signal) =>
        ExternalProgram.RunAsync("kill", $"-{signal}", process.Id.ToString(CultureInfo.InvariantCulture));

    /// <summary>Stops it as an orchestrator does, and returns its exit code.</summary>
    public async Task<int> StopAsync()
    {
        await SignalAsync("TERM");
        await process.WaitForExitAsync().WaitAsync(Eventually.Patience);
        return process.ExitCode;
    }

    /// <summary>SIGKILL.</summary>
    public Task KillAsync()
    {
        process.Kill();
        return process.WaitForExitAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        process.Dispose();
        http.Dispose();
    }

    /// <summary>Null while it does not listen.</summary>
    private async Task<HttpStatusCode?> StatusAsync(string path)
    {
        if (process.HasExited)
        {
            Assert.Fail($"The worker ended by itself, with exit code {process.ExitCode}:\n{Log}");
        }

        try
        {
            using var response = await http.GetAsync(path);
            return response.StatusCode;
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }

    private Task WaitForAsync(string path, HttpStatusCode status) => Eventually.TrueAsync(
        async () =>
        {
            // Asking more often would take the processor from a worker that is starting.
            var answered = await StatusAsync(path) == status;
            await Task.Delay(answered ? 0 : 150);
            return answered;
        },
        $"{path} to answer {status}");
}
