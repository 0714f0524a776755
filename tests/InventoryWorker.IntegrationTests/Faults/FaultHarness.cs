using System.Diagnostics;
using System.Text.Json;
using InventoryWorker.IntegrationTests.Servers;
using Npgsql;
using RabbitMQ.Client;

namespace InventoryWorker.IntegrationTests.Faults;

/// <summary>Sends a workload to real workers in stages, with one fault in the middle of each, and then reconciles.</summary>
internal sealed partial class FaultHarness : IAsyncDisposable
{
    /// <summary>For any one step. Only there so that a broken run ends.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    private const string EventsQueue = "inventory-worker.events";

    private readonly TestServers servers;
    private readonly TestSite site;
    private readonly FaultPlan plan;
    private readonly Action<string> report;
    private readonly Random random;
    private readonly Workload workload;
    private readonly SiteDatabase database;
    private readonly PatientClient sender;
    private readonly Buyer buyer;
    private readonly Replicas replicas;
    private readonly Stopwatch elapsed = Stopwatch.StartNew();

    private Task watching = Task.CompletedTask;
    private volatile bool stopWatching;

    public FaultHarness(TestServers servers, TestSite site, FaultPlan plan, Action<string> report)
    {
        (this.servers, this.site, this.plan, this.report) = (servers, site, plan, report);
        random = new Random(plan.Seed);
        workload = new Workload(plan.Events, plan.Items, plan.Locations, random);
        (database, sender, buyer) = (new SiteDatabase(site), new PatientClient(site.RabbitMq), new Buyer(site.RabbitMq, workload));
        replicas = new Replicas(site, plan);
    }

    public string Logs => replicas.Logs;

    public async Task RunAsync()
    {
        await OpenAsync();
        var messages = workload.Shuffled(random);
        Report($"Seed {plan.Seed}: {plan.Events} events, sent {messages.Sum(m => m.Length)} times in {messages.Count} messages "
            + $"to {plan.Replicas} workers.");

        watching = Task.WhenAll(WatchAsync(buyer.WorkAsync), WatchAsync(LookForHalfPlansAsync));
        foreach (var (round, (fault, moment)) in plan.Faults.Index())
        {
            var stage = messages[(messages.Count * round / plan.Faults.Length)..(messages.Count * (round + 1) / plan.Faults.Length)];
            await sender.SendAsync([workload.LeadTimes(round)]);
            await InflictAsync(fault, moment, stage);
            await replicas.WaitUntilReadyAsync();
            await UntilAsync(async () => (await EventsQueueAsync()).ConsumerCount == plan.Replicas, "every ready worker to consume");
            Report($"{round + 1}/{plan.Faults.Length}: recovered from {fault} at {moment}.");
        }

        var expected = new Expectation(workload);
        await StopWatchingAsync();
        await SettleAsync();
        Report(await new Reconciliation(database, buyer, expected).CheckAsync(plan));
        await CheckBrokerAndLogsAsync();
    }

    public async ValueTask DisposeAsync()
    {
        stopWatching = true;
        await replicas.DisposeAsync();
        await sender.DisposeAsync();
        await buyer.DisposeAsync();
        await database.DisposeAsync();
    }

    private void Report(string line) => report($"{elapsed.Elapsed:hh\\:mm\\:ss} {line}");

    private async Task OpenAsync()
    {
        await replicas.WaitUntilReadyAsync();
        Assert.DoesNotContain("Opening the database fails", Logs, StringComparison.Ordinal);
        await Trap.InstallAsync(database);
        await sender.SendAsync([workload.Opening()]);
        await UntilAsync(async () => await database.CountAsync("policies") == plan.Items, "the first plans");
    }

    private async Task SendAsync(List<NumberedEvent[]> messages)
    {
        foreach (var some in messages.Chunk(10))
        {
            await sender.SendAsync(some.Select(message => message.Select(workload.Json)));
        }
    }

    private async Task WatchAsync(Func<Task<bool>> work)
    {
        while (!stopWatching)
        {
            await Task.Delay(await work() ? 0 : 200);
        }
    }

    private Task StopWatchingAsync()
    {
        stopWatching = true;
        return watching;
    }

    /// <summary>Each stage gives all items of one location a new lead time.</summary>
    private async Task<bool> LookForHalfPlansAsync()
    {
        try
        {
            Assert.Empty(await database.TextsAsync(
                """
                select 'Location ' || location_id || ' shows two plans at once' from policies
                group by location_id having count(distinct policy ->> 'protectionDays') <> 1
                """));
        }
        catch (NpgsqlException error) when (error.IsTransient)
        {
            // The server is down, and shows nothing.
        }

        return false;
    }

    private async Task UntilAsync(Func<Task<bool>> holds, string what)
    {
        for (var waited = Stopwatch.StartNew(); !await holds(); await Task.Delay(100))
        {
            if (watching.IsFaulted)
            {
                await watching;
            }

            Assert.True(waited.Elapsed < Patience, $"Gave up waiting for {what}.");
        }
    }

    /// <summary>Ends with the workers stopped and nothing left to do. It never waits for the expected state, which may not last.</summary>
    private async Task SettleAsync()
    {
        var lastRun = await LastRunAsync();
        await UntilAsync(
            async () =>
            {
                await UntilAsync(() => IsIdleAsync(lastRun), "the workers to be idle");

                // Only stopping them shows the messages that they hold unacknowledged.
                Assert.All(
                    await Task.WhenAll(replicas.Running.Select(worker => worker.StopAsync())), exitCode => Assert.Equal(0, exitCode));
                await UntilAsync(async () => (await EventsQueueAsync()).ConsumerCount == 0, "the consumers to go");
                if (await IsIdleAsync(lastRun))
                {
                    return true;
                }

                await replicas.StartAgainAsync();
                return false;
            },
            "all work to be done");
    }

    private async Task<bool> IsIdleAsync(long lastRun) =>
        (await EventsQueueAsync()).MessageCount == 0
        && await database.CountAsync(
            $"""
            (select from locations where planned_version < terms_version or swept_item_id > 0
             union all select from runs where finished_at is null and id <= {lastRun}
             union all select from pg_stat_activity where datname = current_database() and backend_xid is not null
             union all select from outbox) as busy
            """) == 0
        && !await buyer.WorkAsync();

    private async Task<long> LastRunAsync() => (await database.QueryAsync("select max(id) from runs", row => row.GetInt64(0)))[0];

    private Task<QueueDeclareOk> EventsQueueAsync() => sender.UseAsync(broker => broker.Channel.QueueDeclarePassiveAsync(EventsQueue));

    private async Task CheckBrokerAndLogsAsync()
    {
        var queues = JsonSerializer.Deserialize<JsonElement[]>(
            await servers.ManageAsync(HttpMethod.Get, $"queues/{site.Name}")) ?? [];
        Assert.Equal([EventsQueue, Buyer.Queue], queues.Select(queue => queue.GetProperty("name").GetString()).Order());

        // RabbitMQ 4 would otherwise drop a message at its 20th redelivery, which version 3 cannot show.
        Assert.All(queues, queue => Assert.Equal(int.MaxValue, queue.GetProperty("arguments").GetProperty("x-delivery-limit").GetInt32()));
        Assert.DoesNotContain(new NpgsqlConnectionStringBuilder(site.Postgres).Password ?? "", Logs, StringComparison.Ordinal);
        Assert.DoesNotContain(new UriBuilder(site.RabbitMq).Password, Logs, StringComparison.Ordinal);
    }
}
