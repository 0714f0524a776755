using InventoryWorker.Contracts;
using InventoryWorker.IntegrationTests.Servers;
using InventoryWorker.IntegrationTests.Support;
using InventoryWorker.Messaging;
using Npgsql;

namespace InventoryWorker.IntegrationTests.Faults;

/// <summary>Faults that need no crash, each from which the worker must recover with nobody's help.</summary>
[Collection(UsesServers.Name)]
public sealed class RecoveryTests(TestServers servers)
{
    private const string ShortLease = "Inventory:Schedule:LeaseSeconds=3";
    private const string IdleInTransactionTimeout = "25P03";

    [Fact]
    public async Task A_replica_that_stalls_in_the_middle_of_a_statement_loses_its_locks_and_other_clients_keep_theirs()
    {
        await using var scene = await Scene.StartAsync(servers, clock: null, ShortLease);
        await scene.SendAsync(Count(scene, "sending", 1), Count(scene, "reading", 1), Count(scene, "other", 1));
        await using var other = await LockAsync(scene, "other", "psql");
        await using var othersCopy = await other.BeginTextImportAsync("copy suppliers from stdin");
        await using var sending = await LockAsync(scene, "sending", "inventory-worker");
        var halfSent = await sending.BeginTextImportAsync("copy suppliers from stdin");
        await using var reading = await LockAsync(scene, "reading", "inventory-worker");
        await using var endless = new NpgsqlCommand("select repeat('x', 1000), generate_series(1, 1000000000)", reading);
        var halfRead = await endless.ExecuteReaderAsync();

        await scene.SendAsync(Count(scene, "sending", 2), Count(scene, "reading", 2));

        Assert.Equal((2m, 2m), (await scene.OnHandAsync("sending"), await scene.OnHandAsync("reading")));
        Assert.Equal(1, await scene.Worker.CountAsync("pg_stat_activity where datname = current_database() and application_name = 'psql'"));
        await Assert.ThrowsAnyAsync<NpgsqlException>(async () => await halfSent.DisposeAsync());
        await Assert.ThrowsAnyAsync<NpgsqlException>(() => halfRead.NextResultAsync());
    }

    [Theory]
    [InlineData(IdleInTransactionTimeout)]
    [InlineData(PostgresErrorCodes.ReadOnlySqlTransaction)]
    public async Task A_run_that_loses_its_session_begins_again_instead_of_failing(string sqlState)
    {
        await using var scene = await Scene.StartAsync(servers, clock: null, ShortLease);
        await FailOnceAsync(scene, "update of summary on runs", sqlState);

        await scene.ReoptimizeAsync();

        Assert.Single(scene.Broker.All<PlanCompleted>(PlanCompleted.TypeName));
        Assert.Equal(1, await scene.Worker.CountAsync("runs where status = 'completed' and attempt > 1"));
    }

    [Fact]
    public async Task An_event_that_fails_only_once_is_not_rejected()
    {
        await using var scene = await Scene.StartAsync(servers);
        await FailOnceAsync(scene, "insert on events", PostgresErrorCodes.DataException);

        await scene.Broker.SendAsync(Count(scene, "main", 7));

        await Eventually.TrueAsync(
            async () => await scene.Worker.CountAsync("(select from items union all select from rejected_events) as e") > 0, "intake");
        Assert.Equal(7, await scene.OnHandAsync("main"));
    }

    [Fact]
    public async Task A_full_queue_that_refuses_policies_neither_holds_up_nor_repeats_orders()
    {
        await using var scene = await Scene.StartUnheardAsync(servers);
        var full = new Dictionary<string, object?> { ["x-max-length"] = 0, ["x-overflow"] = "reject-publish" };
        await scene.Broker.Channel.QueueDeclareAsync("full", durable: true, exclusive: false, autoDelete: false, full);
        await scene.Broker.Channel.QueueBindAsync("full", Topology.RecommendationsExchange, "policy.#");

        await scene.SendAsync(NeedsAnOrder(scene));

        const string onlyThePolicyWaits = "outbox where retry_at is not null and not exists (select from outbox where urgent)";
        await Eventually.TrueAsync(async () => await scene.Worker.CountAsync(onlyThePolicyWaits) == 1, "the policy to be refused");
        Assert.Equal(1u, await scene.Broker.Channel.MessageCountAsync("purchasing"));
        await scene.Broker.Channel.QueueDeleteAsync("full", ifUnused: false, ifEmpty: false);
        await Eventually.TrueAsync(async () => await scene.Worker.CountAsync("outbox") == 0, "the policy to be sent");
    }

    [Fact]
    public async Task Deleted_queues_are_declared_again()
    {
        await using var scene = await Scene.StartUnheardAsync(servers);
        await scene.Broker.Channel.QueueDeleteAsync("purchasing", ifUnused: false, ifEmpty: false);
        await scene.Broker.Channel.QueueDeleteAsync(Topology.EventsQueue, ifUnused: false, ifEmpty: false);

        await using var sender = new PatientClient(scene.Site.RabbitMq);
        await sender.SendAsync([NeedsAnOrder(scene)]);

        await Eventually.TrueAsync(
            async () => await scene.Worker.CountAsync("recommendations where not exists (select from outbox)") == 1,
                "the order to be sent");
        Assert.Equal(1u, await scene.Broker.Channel.MessageCountAsync("purchasing"));
    }

    /// <summary>Of an item that is named after its location.</summary>
    private static string Count(Scene scene, string location, int onHand) =>
        scene.Event("stock.counted", $"2026-01-0{onHand}", $"'location':'{location}','sku':'{location}','onHand':{onHand}");

    private static string[] NeedsAnOrder(Scene scene) =>
        [scene.Event("item.updated", "2026-01-01", "'sku':'main','override':{'reorderPoint':20,'lotSize':50}"), Count(scene, "main", 1)];

    private static async Task<NpgsqlConnection> LockAsync(Scene scene, string location, string application)
    {
        var connection = new NpgsqlConnection($"{scene.Site.Postgres};Pooling=false;Application Name={application}");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(
            $"begin; select from locations where name = '{location}' for no key update", connection);
        await command.ExecuteNonQueryAsync();
        return connection;
    }

    private static Task<int> FailOnceAsync(Scene scene, string change, string sqlState) => scene.Worker.Database.ExecuteAsync(
        $"""
        create sequence tries;
        create function fail_once() returns trigger language plpgsql
            as 'begin if nextval(''tries'') = 1 then raise sqlstate ''{sqlState}''; end if; return null; end';
        create trigger fail_once after {change} execute function fail_once();
        """,
        [],
        default);
}
