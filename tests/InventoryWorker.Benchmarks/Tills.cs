using System.Text;
using InventoryWorker.IntegrationTests.Support;
using InventoryWorker.Messaging;
using RabbitMQ.Client;

namespace InventoryWorker.Benchmarks;

/// <summary>Sends persistent, confirmed sales of one unit, from twenty sources that each number their own events.</summary>
internal sealed class Tills(TestBroker broker, int items)
{
    private readonly Random random = new(1);
    private int sent;

    public string Sale(int item, int quantity = 1) =>
        $$"""{"type":"demand.recorded","source":"till-{{++sent % 20}}","id":"sale-{{sent:D9}}","occurredAt":"{{DateTime.UtcNow:O}}","sku":"{{Catalogue.Sku(item)}}","quantity":{{quantity}}}""";

    public string AnySale() => Sale(random.Next(items));

    public async Task SendAsync(string body, string exchange = Topology.EventsExchange) => await broker.Channel.BasicPublishAsync(
        exchange, "sale", mandatory: true, new BasicProperties { Persistent = true, ContentType = "application/json" },
        Encoding.UTF8.GetBytes(body));

    /// <param name="sale">The next sale; any item's by default.</param>
    public async Task FillAsync(int events, int eventsAMessage, string exchange = Topology.EventsExchange, Func<string>? sale = null)
    {
        sale ??= AnySale;
        var bodies = Enumerable.Range(0, events / eventsAMessage)
            .Select(_ => eventsAMessage == 1 ? sale() : $"[{string.Join(',', Enumerable.Range(0, eventsAMessage).Select(_ => sale()))}]");
        foreach (var some in bodies.Chunk(Math.Max(20, 2000 / eventsAMessage)))
        {
            await Task.WhenAll(some.Select(body => SendAsync(body, exchange)));
        }
    }
}
