using System.Text;
using System.Text.Json;
using InventoryWorker.Contracts;
using InventoryWorker.IntegrationTests.Servers;
using InventoryWorker.IntegrationTests.Support;
using MassTransit;
using RabbitMQ.Client;

namespace InventoryWorker.IntegrationTests.Intake;

[Collection(UsesServers.Name)]
public sealed class IntakeTests(TestServers servers)
{
    private const string Count = """{"type":"stock.counted","id":"c","occurredAt":"2026-03-01","sku":"A","onHand":100}""";

    [Fact]
    public async Task A_repeat_changes_nothing_and_a_conflict_is_rejected_once()
    {
        await using var scene = await Scene.StartAsync(servers);
        const string respelt = """{"type":"demand.recorded","id":"s","occurredAt":"2026-03-09T15:05:00.0000001+01:00","sku":"A","quantity":"12.0","kind":"sale"}""";

        await scene.SendAsync(Count, Sale("s", 12), Sale("s", 12), Sale("s", 99));
        await scene.SendAsync(Sale("s", 12), respelt, Sale("s", 99), Count);
        await scene.SendAsync(Sale("s", 5).Replace("\"sku\"", "\"source\":\"till\",\"sku\"", StringComparison.Ordinal));

        Assert.Equal(100 - 12 - 5, await scene.OnHandAsync("A"));
        var rejected = Assert.Single(await scene.Worker.ListAsync("rejected-events"));
        Assert.Contains("quantity is 99, but was 12", rejected.GetProperty("reason").GetString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_large_batch_is_stored_whole_and_a_repeat_in_it_spoils_nothing()
    {
        await using var scene = await Scene.StartAsync(servers);
        const int many = InventoryWorker.Storage.EventInsert.FewestToCopy;
        string[] everyColumn =
        [
            Count,
            scene.Event("demand.recorded", "2026-03-09 10:00:00.123456", "'source':'Café 😀','sku':'A','quantity':0.000001"),
            scene.Event("stock.adjusted", "2026-03-09T10:00:00+09:00", "'sku':'A','quantity':5000"),
            scene.Event("supplier.updated", "2026-03-09", "'location':'north','supplier':'S','holidays':['2026-04-03']"),
        ];

        await scene.SendAsync([.. everyColumn, .. Sales("first")]);
        await scene.SendAsync([.. everyColumn, .. Sales("second"), Sale("first7", 99)]);

        Assert.Equal(100 - 0.000001m + 5000 - (2 * many), await scene.OnHandAsync("A"));
        Assert.Equal(everyColumn.Length + (2 * many), await scene.Worker.CountAsync("events where source <> 'marker'"));
        var rejected = Assert.Single(await scene.Worker.ListAsync("rejected-events"));
        Assert.Contains("quantity is 99, but was 1", rejected.GetProperty("reason").GetString(), StringComparison.Ordinal);

        static IEnumerable<string> Sales(string prefix) => Enumerable.Range(0, many).Select(n => Sale($"{prefix}{n}", 1));
    }

    [Fact]
    public async Task Any_content_type_will_do_and_the_transport_id_is_ignored()
    {
        await using var scene = await Scene.StartAsync(servers);
        string?[] contentTypes =
            [null, "application/json", "text/plain", "application/json; charset=utf-8", "not a type", "application/vnd.masstransit+json"];
        var sharedId = Guid.NewGuid().ToString();

        await Task.WhenAll(contentTypes.Select((contentType, index) => scene.Broker.SendAsync(
            Encoding.UTF8.GetBytes(Sale($"s{index}", 1)),
            new BasicProperties { ContentType = contentType, MessageId = index > 0 ? sharedId : "no guid" })));
        await scene.SendAsync(Count);

        await Eventually.TrueAsync(async () => await scene.OnHandAsync("A") == 100 - contentTypes.Length, "every sale to count");
    }

    [Fact]
    public async Task Records_published_on_a_default_bus_arrive_whole()
    {
        await using var scene = await Scene.StartAsync(servers);
        var bus = Bus.Factory.CreateUsingRabbitMq(rabbit => rabbit.Host(new Uri(scene.Site.RabbitMq)));
        var at = new DateTimeOffset(2026, 3, 9, 14, 0, 0, TimeSpan.FromHours(2));
        await bus.StartAsync();
        try
        {
            await bus.Publish(new StockCounted { Id = "1", OccurredAt = at, Sku = "A", OnHand = 10.5m });
            await bus.Publish(
                new DemandRecorded { Id = "2", OccurredAt = at.AddHours(1), Sku = "A", Quantity = 1.5m, Kind = DemandKind.OneOff });
            await bus.Publish(new SupplierUpdated
            {
                Id = "3",
                OccurredAt = at,
                Supplier = "S",
                WorkingDays = [Weekday.Mon],
                Holidays = [new(2026, 4, 3)],
            });
            await bus.Publish(new ItemUpdated
            {
                Id = "4",
                OccurredAt = at,
                Sku = "A",
                Supplier = "S",
                Override = new() { ReorderPoint = 20, OrderUpTo = 50 },
                PriceBreaks = new() { Kind = PriceBreakKind.AllUnits, Tiers = [new() { From = 0, Price = 0.25m }] },
            });
        }
        finally
        {
            await bus.StopAsync();
        }

        var line = Assert.Single((await scene.Broker.WaitForAsync<OrderRecommended>(OrderRecommended.TypeName)).Lines);
        Assert.Equal((9m, 41m, 0.25m), (line.OnHand, line.Quantity, line.UnitPrice));
        Assert.Empty(await scene.Worker.ListAsync("rejected-events"));
    }

    [Fact]
    public async Task Bad_input_is_kept_with_a_reason_once_and_its_neighbours_go_through()
    {
        await using var scene = await Scene.StartAsync(servers);
        byte[][] bad =
        [
            [],
            [0xFF, 0xFE, 0x00, 0x80],
            Encoding.UTF8.GetBytes(Sale("cut", 1)[..40]),
            Encoding.UTF8.GetBytes(new string('[', 100_000)),
            Encoding.UTF8.GetBytes(Sale("nul\\u0000", 1)),
            Encoding.UTF8.GetBytes(Sale("lone\\ud800", 1)),
            Encoding.UTF8.GetBytes(Sale("big", 1) + new string(' ', 4 * 1024 * 1024)),
        ];
        var comma = Sale("comma", 1).Replace(":1}", ":\"1,5\"}", StringComparison.Ordinal);

        for (var delivery = 0; delivery < 2; delivery++)
        {
            await Task.WhenAll(bad.Select(body => scene.Broker.SendAsync(body)));
            await scene.SendAsync(Count, Sale("before", 1), comma, Sale("after", 2));
        }

        await Eventually.TrueAsync(async () => await scene.Worker.CountAsync("rejected_events") == bad.Length + 1, "every rejection");
        Assert.Equal(97, await scene.OnHandAsync("A"));
        var bodies = await scene.Worker.Database.QueryAsync("select md5(body) from rejected_events", [], row => row.GetString(0), default);
        var expected = await scene.Worker.Database.QueryAsync(
            "select md5(unnest($1::bytea[]))", [bad.Append(Encoding.UTF8.GetBytes(comma)).ToArray()], row => row.GetString(0), default);
        Assert.Equal(expected.Order(), bodies.Order());
    }

    [Fact]
    public async Task Rejections_are_summed_up_once_a_minute_for_each_source()
    {
        var clock = new MovableClock("2026-03-10T12:00:00Z");
        await using var scene = await Scene.StartAsync(servers, clock);

        await scene.SendAsync(Bad("erp"), Bad("erp"));
        await scene.Broker.WaitForAsync<AlertRaised>(AlertRaised.TypeName);
        await scene.SendAsync(Bad("erp"), Bad("erp"), Bad("erp"), Bad("till"));
        await scene.Broker.WaitForAsync<AlertRaised>(
            AlertRaised.TypeName, alert => alert.Message.Contains("till", StringComparison.Ordinal));
        await scene.SettleAsync();
        Assert.Equal(2, scene.Broker.All<AlertRaised>(AlertRaised.TypeName).Count);

        clock.Set("2026-03-10T12:05:00Z");
        var summary = await scene.Broker.WaitForAsync<AlertRaised>(
            AlertRaised.TypeName, a => a.Message.StartsWith("3 events from erp", StringComparison.Ordinal));
        Assert.Equal("eventRejected", summary.Kind);

        string Bad(string source) => scene.Event("demand.recorded", "2026-03-09", $"'source':'{source}','sku':'A'");
    }

    [Fact]
    public async Task A_rejected_event_is_listed_and_can_be_retried_once_it_has_become_valid()
    {
        await using var scene = await Scene.StartAsync(servers, new MovableClock("2026-03-01T12:00:00Z"));
        await scene.SendAsync(Count, Sale("early", 7), scene.Event("no.such.type", "2026-03-01"));
        Assert.Equal(100, await scene.OnHandAsync("A"));

        Assert.Contains(
            "check the sender's clock", await WorkerProgram.RunAsync(scene.Site, "rejected", "--format", "csv"), StringComparison.Ordinal);
        var outcome = JsonSerializer.Deserialize<JsonElement>(
            await WorkerProgram.RunAsync(scene.Site, "rejected", "--retry", "--format", "json"));

        Assert.Equal((1, 1), (outcome.GetProperty("stored").GetInt32(), outcome.GetProperty("rejected").GetInt32()));
        Assert.Equal(93, await scene.OnHandAsync("A"));
        Assert.Contains(
            "no.such.type",
            Assert.Single(await scene.Worker.ListAsync("rejected-events")).GetProperty("reason").GetString(),
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(InventoryWorker.Storage.EventInsert.FewestToCopy)]
    public async Task An_event_that_the_database_refuses_is_rejected_alone(int others)
    {
        await using var scene = await Scene.StartAsync(servers);
        await scene.Worker.Database.ExecuteAsync("alter table events add check (1 / (coalesce(quantity, 0) - 13) <> 99)", [], default);

        await scene.SendAsync(
            [Count, Sale("a", 1), Sale("unlucky", 13), Sale("b", 2), .. Enumerable.Range(0, others).Select(n => Sale($"{n}", 1))]);

        Assert.Equal(97 - others, await scene.OnHandAsync("A"));
        Assert.Equal(1, await scene.Worker.CountAsync("rejected_events where event_id = 'unlucky'"));
        Assert.Equal(1, await scene.Worker.CountAsync("rejected_events"));
    }

    [Fact]
    public async Task A_near_miss_and_a_negative_count_are_taken_with_a_warning()
    {
        await using var scene = await Scene.StartAsync(servers);

        await scene.SendAsync(scene.Event("item.updated", "2026-03-01", "'sku':'A','leadtime':3"), scene.Event(
            "stock.counted", "2026-03-01", "'sku':'A','onHand':-6"));

        Assert.Equal(0, await scene.OnHandAsync("A"));
        Assert.Equal(1, await scene.Worker.CountAsync("event_warnings where warning like '%leadtime%leadTimeDays%'"));
        Assert.Equal(1, await scene.Worker.CountAsync("event_warnings where sku = 'A' and warning like '%negative%'"));
    }

    [Fact]
    public async Task The_latest_time_zone_applies_to_events_that_came_before_it()
    {
        await using var scene = await Scene.StartAsync(servers);
        await scene.SendAsync(Count, scene.Event("demand.recorded", "2026-02-28T20:00:00Z", "'sku':'A','quantity':8"));
        Assert.Equal(100, await scene.OnHandAsync("A"));

        // Midnight in Tokyo is 15:00 UTC on the day before, so the sale now follows the count.
        await scene.SendAsync(scene.Event("location.updated", "2026-03-05", "'timeZone':'Asia/Tokyo'"), Sale("with the change", 1));

        Assert.Equal(91, await scene.OnHandAsync("A"));
    }

    private static string Sale(string id, int quantity) =>
        $$"""{"type":"demand.recorded","id":"{{id}}","occurredAt":"2026-03-09T14:05:00Z","sku":"A","quantity":{{quantity}}}""";
}
