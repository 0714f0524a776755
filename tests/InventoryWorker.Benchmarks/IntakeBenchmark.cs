using System.Diagnostics;
using InventoryWorker.IntegrationTests.Servers;
using InventoryWorker.IntegrationTests.Support;

namespace InventoryWorker.Benchmarks;

/// <summary>How fast a filled queue drains. The first third of each drain warms up, and is not timed.</summary>
internal static class IntakeBenchmark
{
    private const int Items = 5000;
    private const int BulkEvents = 600_000;

    public static async Task RatesAsync(TestServers servers)
    {
        var usual = await UsualRateAsync(servers);
        Console.WriteLine($"usual consumer: {usual:N0} events/s");

        await using var site = await PlannedSiteAsync(servers);
        await using var broker = await TestBroker.ConnectAsync(site.Site.RabbitMq);
        var tills = new Tills(broker, Items);
        Report("one event a message", await WorkerRateAsync(site, 240_000, () => tills.FillAsync(240_000, 1)));
        Report("1,000 events a message", await WorkerRateAsync(site, BulkEvents, () => tills.FillAsync(BulkEvents, 1000)));

        var turn = 0;
        await site.Database.ExecuteAsync("update items set watch_on_hand = 0", [], default);
        Report("1,000 a message, half of them for one item", await WorkerRateAsync(
            site, BulkEvents, () => tills.FillAsync(BulkEvents, 1000, sale: () => turn++ % 2 == 0 ? tills.Sale(0) : tills.AnySale())));

        void Report(string what, double rate) => Console.WriteLine($"{what}: {rate:N0} events/s, {rate / usual:F1}x");
    }

    public static async Task GrowthAsync(TestServers servers)
    {
        var rates = new List<double>();
        foreach (var stored in (int[])[500_000, 5_000_000])
        {
            await using var site = await PlannedSiteAsync(servers);
            for (var first = 0; first < stored; first += 250_000)
            {
                await site.Database.ExecuteAsync(
                    """
                    insert into events (source, id, location, subject, occurred_at, kind, time_form, quantity)
                    select 'till-' || n % 20, 'old-' || lpad(n::text, 9, '0'), 'main', 'SKU-' || lpad((n::int8 * 7919 % $2)::text, 6, '0'),
                        now() - interval '100 days' + n * interval '1 second', 1, 0, 1
                    from generate_series($1, $1 + 249999) as n
                    """,
                    [first, Items],
                    default);
            }

            await site.Database.ExecuteAsync("checkpoint", [], default);
            await using var broker = await TestBroker.ConnectAsync(site.Site.RabbitMq);
            rates.Add(await WorkerRateAsync(site, BulkEvents, () => new Tills(broker, Items).FillAsync(BulkEvents, 1000)));
            Console.WriteLine($"{stored:N0} events stored: {rates[^1]:N0} events/s, {rates[^1] / rates[0]:F2} of the first; "
                + $"{await site.NumberAsync("select pg_total_relation_size('events')") / (stored + BulkEvents)} bytes an event");
        }
    }

    /// <summary>Every item has a history, a stock count and a policy, and the worker has declared its queue.</summary>
    public static async Task<BenchSite> PlannedSiteAsync(TestServers servers)
    {
        var site = await BenchSite.CreateAsync(servers);
        await site.QueueRunAsync(await site.SeedAsync("main", Items, days: 365, tight: false, stockDays: 60));
        using var worker = WorkerProcess.Start(site.Site);
        await site.RunsAsync();
        await site.SweptAsync();
        await site.SentAsync();
        return site;
    }

    private static async Task<double> UsualRateAsync(TestServers servers)
    {
        const int events = 21_000;
        await using var site = await BenchSite.CreateAsync(servers);
        await using var broker = await TestBroker.ConnectAsync(site.Site.RabbitMq);
        var bus = UsualConsumer.Create(site);
        await bus.StartAsync();
        await bus.StopAsync();
        await new Tills(broker, Items).FillAsync(events, 1, UsualConsumer.Queue);
        await bus.StartAsync();
        var rate = await RateAsync(() => site.NumberAsync("select count(*) from events"), events);
        await bus.StopAsync();
        return rate;
    }

    private static async Task<double> WorkerRateAsync(BenchSite site, int events, Func<Task> fill)
    {
        const string stock = "select sum(on_hand) from items";
        var before = await site.NumberAsync(stock);
        await fill();
        using var worker = WorkerProcess.Start(site.Site);
        var rate = await RateAsync(async () => before - await site.NumberAsync(stock), events);

        // The last acknowledgements must reach the broker, or the next drain would begin with repeats.
        await Task.Delay(1000);
        return rate;
    }

    private static async Task<double> RateAsync(Func<Task<long>> done, int events)
    {
        long warm = 0;
        await BenchSite.WaitUntilAsync(async () => (warm = await done()) >= events / 3);
        var clock = Stopwatch.StartNew();
        await BenchSite.WaitUntilAsync(async () => await done() >= events);
        return (events - warm) / clock.Elapsed.TotalSeconds;
    }
}
