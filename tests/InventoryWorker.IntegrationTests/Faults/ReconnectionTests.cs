using System.Text.Json;
using System.Text.RegularExpressions;
using InventoryWorker.IntegrationTests.Servers;
using InventoryWorker.IntegrationTests.Support;

namespace InventoryWorker.IntegrationTests.Faults;

/// <summary>However its connections to the broker end, the worker gets one to consume and one to publish again, and no more.</summary>
[Collection(UsesServers.Name)]
public sealed class ReconnectionTests(TestServers servers)
{
    /// <summary>The class and method numbers that begin each request of a connection's set-up, from the AMQP 0-9-1 specification.</summary>
    private static readonly Dictionary<string, byte[]> SetUpSteps = new()
    {
        ["connection.open"] = [0, 10, 0, 40],
        ["channel.open"] = [0, 20, 0, 10],
        ["confirm.select"] = [0, 85, 0, 10],
        ["basic.qos"] = [0, 60, 0, 10],
        ["exchange.declare"] = [0, 40, 0, 10],
        ["exchange.bind"] = [0, 40, 0, 30],
        ["queue.declare"] = [0, 50, 0, 10],
        ["queue.bind"] = [0, 50, 0, 20],
        ["basic.consume"] = [0, 60, 0, 20],
    };

    [Fact]
    public async Task Lost_connections_are_replaced_and_leave_nothing_behind()
    {
        await using var site = await servers.CreateSiteAsync();
        await using (var worker = await TestWorker.StartAsync(site))
        {
            for (var round = 0; round < 2; round++)
            {
                await CloseConnectionsAsync(site);
                await Eventually.TrueAsync(worker.IsReadyAsync, "the worker to be ready again");
            }
        }

        await Eventually.TrueAsync(async () => await ConnectionsAsync(site) is [], "the stopped worker's connections to close");
    }

    [Fact]
    public Task A_connection_that_breaks_at_any_step_of_its_set_up_is_replaced() => Task.WhenAll(SetUpSteps.Select(async step =>
    {
        await using var site = await servers.CreateSiteAsync();
        using var relay = new BrokerRelay(site.RabbitMq);
        relay.CutAt(step.Value);
        await using (var worker = await TestWorker.StartWithoutWaitingAsync(site, null, $"ConnectionStrings:RabbitMq={relay.Address}"))
        {
            await RecoversAsync($"a first connection broke at {step.Key}");
            relay.CutAt(step.Value);
            await CloseConnectionsAsync(site);
            await RecoversAsync($"a reconnection broke at {step.Key}");

            await using var sender = new PatientClient(site.RabbitMq);
            await sender.SendAsync([["""{"type":"stock.counted","id":"1","occurredAt":"2026-01-01","sku":"a","onHand":1}"""]]);
            await Eventually.TrueAsync(async () => await worker.CountAsync("events") == 1, $"an event after a break at {step.Key}");

            Task RecoversAsync(string after) =>
                Eventually.TrueAsync(async () => relay.HasCut && await worker.IsReadyAsync(), $"readiness after {after}");
        }

        await Eventually.TrueAsync(async () => await ConnectionsAsync(site) is [], $"no connection to be left after {step.Key}");
    }));

    [Fact]
    public async Task Buses_that_were_given_up_in_a_long_outage_do_not_connect_after_it()
    {
        await using var site = await servers.CreateSiteAsync();
        using var relay = new BrokerRelay(site.RabbitMq) { Refuses = true };
        await using var worker = await TestWorker.StartWithoutWaitingAsync(site, null, $"ConnectionStrings:RabbitMq={relay.Address}");
        await OutlastABusAsync();
        relay.Refuses = true;
        await CloseConnectionsAsync(site);
        await OutlastABusAsync();

        // MassTransit's longest pause between attempts.
        await Task.Delay(TimeSpan.FromSeconds(31));

        Assert.Equal(2, (await ConnectionsAsync(site)).Length);

        async Task OutlastABusAsync()
        {
            await Task.Delay(Messaging.EventEndpoint.Patience + TimeSpan.FromSeconds(5));
            Assert.False(await worker.IsReadyAsync());
            relay.Refuses = false;
            await Eventually.TrueAsync(worker.IsReadyAsync, "the worker to be ready");
        }
    }

    [Fact]
    public async Task A_worker_waits_for_its_broker_account_at_the_start_and_after_losing_it()
    {
        await using var site = await servers.CreateSiteAsync();
        var (user, password) = (site.Name, $"{Guid.NewGuid():N}");
        var uri = new UriBuilder(site.RabbitMq) { UserName = user, Password = password }.Uri;
        await using var worker = new WorkerProcess(site, $"ConnectionStrings__RabbitMq={uri}");
        var everything = new { configure = ".*", write = ".*", read = ".*" };
        foreach (var refusals in new[] { 1, 2 })
        {
            await Eventually.TrueAsync(
                () => Task.FromResult(Regex.Count(worker.Log, "Consuming fails.*ACCESS_REFUSED") >= refusals), "a refused login");
            await worker.WaitUntilLiveButNotReadyAsync();
            await servers.ManageAsync(HttpMethod.Put, $"users/{user}", new { password, tags = "" });
            try
            {
                await servers.ManageAsync(HttpMethod.Put, $"permissions/{site.Name}/{user}", everything);
                await worker.WaitUntilReadyAsync();
            }
            finally
            {
                // This also closes the account's connections.
                await servers.ManageAsync(HttpMethod.Delete, $"users/{user}");
            }
        }

        Assert.DoesNotContain(password, worker.Log, StringComparison.Ordinal);
    }

    private async Task CloseConnectionsAsync(TestSite site)
    {
        var closed = await Eventually.GetAsync(async () => await ConnectionsAsync(site) is [_, _, ..] all ? all : null, "connections");
        await Task.WhenAll(closed.Select(name => servers.ManageAsync(HttpMethod.Delete, $"connections/{name}")));
        await Eventually.TrueAsync(async () => !(await ConnectionsAsync(site)).Intersect(closed).Any(), "them to close");
    }

    private async Task<string[]> ConnectionsAsync(TestSite site) =>
    [
        .. JsonSerializer.Deserialize<JsonElement>(await servers.ManageAsync(HttpMethod.Get, "connections?disable_stats=true"))
            .EnumerateArray().Where(connection => connection.GetProperty("vhost").ValueEquals(site.Name))
            .Select(connection => Uri.EscapeDataString(connection.GetProperty("name").ToString())),
    ];
}
