using System.Net;
using InventoryWorker.IntegrationTests.Servers;
using InventoryWorker.IntegrationTests.Support;
using InventoryWorker.Storage;

namespace InventoryWorker.IntegrationTests.Hosting;

[Collection(UsesServers.Name)]
public sealed class StartupTests(TestServers servers)
{
    [Fact]
    public async Task Replicas_that_start_together_migrate_once()
    {
        await using var site = await servers.CreateSiteAsync();
        await using var database = new Database(site.Postgres);

        var applied = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(() => Migrator.MigrateAsync(database, default))));

        Assert.Single(applied, migrations => migrations.Count > 0);
    }

    [Fact]
    public async Task Told_not_to_migrate_it_is_live_but_not_ready_until_migrate_has_run()
    {
        await using var site = await servers.CreateSiteAsync();
        await using var worker = await TestWorker.StartWithoutWaitingAsync(site, clock: null, "Inventory:MigrateOnStart=false");

        Assert.Equal(HttpStatusCode.OK, (await worker.Http.GetAsync("/health/live")).StatusCode);
        Assert.False(await worker.IsReadyAsync());
        Assert.StartsWith("Applied", await WorkerProgram.RunAsync(site, "migrate"), StringComparison.Ordinal);
        await Eventually.TrueAsync(worker.IsReadyAsync, "the worker to be ready");
    }

    [Fact]
    public async Task A_database_that_a_newer_version_has_migrated_is_left_alone()
    {
        await using var site = await servers.CreateSiteAsync();
        await using var database = new Database(site.Postgres);
        await Migrator.MigrateAsync(database, default);
        await database.ExecuteAsync("""insert into "__EFMigrationsHistory" values ('29990101000000_Later', '99.0.0')""", [], default);

        await using var worker = new WorkerProcess(site);

        await worker.WaitForLogAsync("A newer version", "29990101000000_Later");
        await worker.WaitUntilLiveButNotReadyAsync();
        foreach (var command in new[] { "migrate", "rebuild" })
        {
            var (exitCode, _, error) = await WorkerProgram.TryAsync(site, command);
            Assert.Equal(1, exitCode);
            Assert.Contains("A newer version", error, StringComparison.Ordinal);
        }
    }
}
