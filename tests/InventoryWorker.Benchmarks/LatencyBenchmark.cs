using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using InventoryWorker.Contracts;
using InventoryWorker.IntegrationTests.Servers;
using InventoryWorker.IntegrationTests.Support;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace InventoryWorker.Benchmarks;

/// <summary>From sending the sale that empties an item to its order at the purchasing queue, at 1,000 events a second.</summary>
internal static class LatencyBenchmark
{
    private const int EventsASecond = 1000;
    private const int EventsAnOrder = 25;
    private const int Seconds = 30;
    private const int WarmUpSeconds = 10;

    public static async Task RunAsync(TestServers servers)
    {
        await using var site = await BenchSite.CreateAsync(servers);
        const int items = 5000;
        var main = await site.SeedAsync("main", items, days: 365, tight: false, stockDays: 60);
        var large = await site.SeedAsync("large", 50_000, days: 730, tight: true, stockDays: 60);

        // Under periodic review a sale causes no order, so there would be nothing to time.
        await site.Database.ExecuteAsync(
            """update items set terms = (terms::jsonb || '{"review": "continuous"}')::json where location_id = $1""", [main], default);
        await site.QueueRunAsync(main);
        using var worker = WorkerProcess.Start(site.Site);
        await site.RunsAsync();
        await site.SweptAsync();
        await site.SentAsync();

        await using var sender = await TestBroker.ConnectAsync(site.Site.RabbitMq);
        await using var buyer = await TestBroker.ConnectAsync(site.Site.RabbitMq);
        var sentAt = new ConcurrentDictionary<string, long>();
        var delays = new ConcurrentQueue<double>();
        var consumer = new AsyncEventingBasicConsumer(buyer.Channel);
        consumer.ReceivedAsync += (_, delivery) =>
        {
            var order = delivery.RoutingKey == OrderRecommended.TypeName
                ? JsonSerializer.Deserialize<OrderRecommended>(delivery.Body.Span, JsonSerializerOptions.Web)
                : null;
            foreach (var line in order?.Lines ?? [])
            {
                if (sentAt.TryRemove(line.Sku, out var at))
                {
                    delays.Enqueue(Stopwatch.GetElapsedTime(at).TotalMilliseconds);
                }
            }

            return Task.CompletedTask;
        };
        await buyer.Channel.BasicConsumeAsync("purchasing", autoAck: true, consumer);

        var tills = new Tills(sender, items);
        var emptied = 0;
        await MeasureAsync("warming up", WarmUpSeconds);
        await MeasureAsync("alone", Seconds);
        await site.QueueRunAsync(large);
        await MeasureAsync("while 50,000 items are planned", Seconds);
        Console.WriteLine($"that run took {(await site.RunsAsync())[^1].Seconds:F0} s");

        async Task MeasureAsync(string what, int seconds)
        {
            delays.Clear();
            var confirms = new List<Task>();
            for (var clock = Stopwatch.StartNew(); confirms.Count < seconds * EventsASecond; await Task.Delay(1))
            {
                while (confirms.Count < Math.Min(clock.Elapsed.TotalSeconds, seconds) * EventsASecond)
                {
                    var empties = confirms.Count % EventsAnOrder == 0;
                    if (empties)
                    {
                        sentAt[Catalogue.Sku(emptied)] = Stopwatch.GetTimestamp();
                    }

                    confirms.Add(
                        tills.SendAsync(empties ? tills.Sale(emptied, 500 + (int)(Catalogue.Rate(emptied++) * 60)) : tills.AnySale()));
                }
            }

            await Task.WhenAll(confirms);
            await Eventually.TrueAsync(() => Task.FromResult(sentAt.IsEmpty), "every order");
            var sorted = delays.Order().ToList();
            Console.WriteLine($"{what}: {sorted.Count:N0} orders; median {sorted[sorted.Count / 2]:F0} ms, "
                + $"99% within {sorted[(int)(sorted.Count * 0.99)]:F0} ms, worst {sorted[^1]:F0} ms");
        }
    }
}
