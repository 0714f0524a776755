using System.Net;
using System.Text.Json;
using InventoryWorker.Hosting;
using InventoryWorker.IntegrationTests.Servers;
using InventoryWorker.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace InventoryWorker.IntegrationTests.Support;

/// <summary>The real worker, hosted in the test's process on a free loopback port.</summary>
internal sealed class TestWorker(WebApplication app) : IAsyncDisposable
{
    public HttpClient Http { get; } = new(new HttpClientHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };

    public IServiceProvider Services => app.Services;

    public Database Database => Services.GetRequiredService<Database>();

    /// <param name="settings">Such as "Inventory:Schedule:Cron=0 0 3 * * ?".</param>
    public static async Task<TestWorker> StartAsync(TestSite site, TimeProvider? clock = null, params string[] settings)
    {
        var worker = await StartWithoutWaitingAsync(site, clock, settings);
        await Eventually.TrueAsync(worker.IsReadyAsync, "the worker to be ready");
        return worker;
    }

    public static async Task<TestWorker> StartWithoutWaitingAsync(TestSite site, TimeProvider? clock = null, params string[] settings)
    {
        var app = WorkerHost.Build(builder =>
        {
            builder.Configuration.AddCommandLine(
            [
                $"ConnectionStrings:Postgres={site.Postgres}", $"ConnectionStrings:RabbitMq={site.RabbitMq}", "urls=http://127.0.0.1:0",
                "Logging:LogLevel:InventoryWorker=Warning", "Logging:LogLevel:Microsoft.Hosting.Lifetime=Warning",

                // A test that happens to run across two in the morning must not get a run that it did not ask for.
                clock is null ? "Inventory:Schedule:Cron=0 0 2 1 1 ? 2099" : "Inventory:Schedule:Cron=0 0 2 * * ?",
                .. settings,
            ]);
            builder.Services.AddSingleton(clock ?? TimeProvider.System);
        });
        await app.StartAsync();
        return new TestWorker(app);
    }

    public async Task<bool> IsReadyAsync()
    {
        using var response = await Http.GetAsync("/health/ready");
        return response.StatusCode == HttpStatusCode.OK;
    }

    /// <summary>The first page of a route below /api/v1.</summary>
    public async Task<JsonElement[]> ListAsync(string route) =>
        [.. JsonSerializer.Deserialize<JsonElement>(await Http.GetStringAsync($"/api/v1/{route}")).GetProperty("items").EnumerateArray()];

    public async Task<long> CountAsync(string fromWhere) =>
        (await Database.QueryAsync($"select count(*) from {fromWhere}", [], row => row.GetInt64(0), CancellationToken.None))[0];

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await app.StopAsync();
        await app.DisposeAsync();
    }
}
