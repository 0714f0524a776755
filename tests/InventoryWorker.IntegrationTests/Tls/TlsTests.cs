using InventoryWorker.Contracts;
using InventoryWorker.IntegrationTests.Faults;
using InventoryWorker.IntegrationTests.Servers;
using InventoryWorker.IntegrationTests.Support;
using Npgsql;

namespace InventoryWorker.IntegrationTests.Tls;

[Collection(UsesOwnServers.Name)]
public sealed class TlsTests(OwnServers own) : IDisposable
{
    private readonly string authorityFile = Path.GetTempFileName();

    [Fact]
    public async Task An_order_comes_back_over_TLS_and_no_secret_is_logged_or_shown()
    {
        await using var site = await own.Servers.CreateSiteAsync();
        await File.WriteAllTextAsync(authorityFile, own.Servers.Extras.AuthorityPem);
        var key = $"{Guid.NewGuid():N}";
        await using var worker = new WorkerProcess(
            site,
            [.. Secured(site, "localhost", authorityFile), $"Inventory__ApiKey={key}", .. LogEverything]);
        await worker.WaitUntilReadyAsync();

        await using var broker = await TestBroker.ConnectAsync(site.RabbitMq);
        await broker.ConsumeAsync("purchasing");
        await broker.SendAsync("""
            [{"type":"item.updated","id":"1","occurredAt":"2026-01-01","sku":"A","override":{"reorderPoint":20,"lotSize":50}},
             {"type":"stock.counted","id":"2","occurredAt":"2026-01-01","sku":"A","onHand":3}]
            """);

        Assert.Equal(50, (await broker.WaitForAsync<OrderRecommended>(OrderRecommended.TypeName)).Lines[0].Quantity);
        await using var database = new SiteDatabase(site);
        Assert.Equal(["true"], await database.TextsAsync(
            """
            select distinct ssl::text from pg_stat_ssl join pg_stat_activity using (pid)
            where datname = current_database() and application_name = 'inventory-worker'
            """));
        var shown = await worker.GetTextAsync(key, "/", "/metrics", "/health/ready", "/api/v1/runs");
        Assert.Equal(0, await worker.StopAsync());
        Assert.Contains("trce:", worker.Log, StringComparison.Ordinal);
        Assert.All([key, .. Passwords(site)], secret => Assert.DoesNotContain(secret, shown + worker.Log, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("127.0.0.1", "theirs")]
    [InlineData("localhost", "another")]
    [InlineData("localhost", "the system's")]
    public async Task A_certificate_for_another_name_or_from_another_authority_is_refused(string host, string trusted)
    {
        await using var site = await own.Servers.CreateSiteAsync();
        await File.WriteAllTextAsync(authorityFile, (trusted == "theirs" ? own.Servers.Extras : ServerExtras.Create()).AuthorityPem);
        var settings = Secured(site, host, trusted == "the system's" ? null : authorityFile);

        // The worker turns to the broker only once there is a database.
        await using var noBroker = new WorkerProcess(site, settings[1]);
        await Task.WhenAll(
            noBroker.WaitForLogAsync("Publishing fails", "certificate"), noBroker.WaitForLogAsync("Consuming fails", "certificate"));
        await noBroker.WaitUntilLiveButNotReadyAsync();
        await using var noDatabase = new InventoryWorker.Storage.Database(settings[0].Split('=', 2)[1]);
        var refused = await Assert.ThrowsAsync<NpgsqlException>(() => noDatabase.BeginAsync(default));

        Assert.IsType<System.Security.Authentication.AuthenticationException>(refused.InnerException);
        Assert.All(Passwords(site), secret => Assert.DoesNotContain(secret, noBroker.Log + refused, StringComparison.Ordinal));
    }

    public void Dispose() => File.Delete(authorityFile);

    private static IEnumerable<string> LogEverything =>
        from category in new[] { "Default", "InventoryWorker", "MassTransit" } select $"Logging__LogLevel__{category}=Trace";

    private static string[] Passwords(TestSite site) =>
        [new NpgsqlConnectionStringBuilder(site.Postgres).Password ?? "", new UriBuilder(site.RabbitMq).Password];

    private string[] Secured(TestSite site, string host, string? authority)
    {
        var postgres = new NpgsqlConnectionStringBuilder(site.Postgres)
        {
            Host = host,
            SslMode = SslMode.VerifyFull,
            RootCertificate = authority,
        };
        var rabbitMq = new UriBuilder(site.RabbitMq)
        {
            Scheme = "amqps",
            Host = host,
            Port = own.Servers.Extras.AmqpsPort,
            Query = authority is null ? "" : $"cacertfile={Uri.EscapeDataString(authority)}",
        };
        return [$"ConnectionStrings__Postgres={postgres.ConnectionString}", $"ConnectionStrings__RabbitMq={rabbitMq.Uri.AbsoluteUri}"];
    }
}
