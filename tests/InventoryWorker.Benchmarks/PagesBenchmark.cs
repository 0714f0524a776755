using System.Diagnostics;
using InventoryWorker.IntegrationTests.Servers;
using InventoryWorker.IntegrationTests.Support;

namespace InventoryWorker.Benchmarks;

/// <summary>Whole HTTP requests for the pages of a location with 100,000 items.</summary>
internal static class PagesBenchmark
{
    private const int Planned = 1000;
    private const int Copies = 100;
    private const int Requests = 9;

    private static readonly string[] Sorts = ["sku", "name", "supplier", "onHand", "onOrder", "cost"];

    private static readonly string[] Paths =
    [
        .. Sorts.SelectMany(sort => new[] { $"/items?sort={sort}", $"/items?sort={sort}&order=desc&page=1000" }),
        "/items?sort=cost&page=2000", "/items?show=out", "/items?supplier=V003-7&sort=cost",
        "/items?q=sku-000123", "/items?q=nothing", "/items?q=CRÈME", "/items?q=sku&sort=cost&page=1000", "/items?q=sku&sort=name&page=1000",
        "/", "/item?sku=SKU-000123", "/suppliers", "/supplier?name=V003-7", "/api/v1/items",
    ];

    public static async Task RunAsync(TestServers servers)
    {
        await using var site = await BenchSite.CreateAsync(servers);
        await site.QueueRunAsync(await site.SeedAsync("main", Planned, days: 730, tight: false, stockDays: 0));
        await using var worker = await TestWorker.StartAsync(site.Site);
        await site.RunsAsync();
        await site.SweptAsync();
        await site.SentAsync();
        await MultiplyAsync(site);

        Console.WriteLine($"{await site.NumberAsync("select count(*) from items"):N0} items; median and slowest of {Requests} requests");
        foreach (var path in Paths)
        {
            await worker.Http.GetStringAsync(path);
            var times = new List<double>();
            while (times.Count < Requests)
            {
                var clock = Stopwatch.StartNew();
                await worker.Http.GetStringAsync(path);
                times.Add(clock.Elapsed.TotalMilliseconds);
            }

            times.Sort();
            Console.WriteLine($"{times[Requests / 2],6:F0} ms {times[^1],6:F0} ms  {path}");
        }
    }

    /// <summary>Copies planned items, so that rows are as wide as real ones, and scatters every column that can be sorted.</summary>
    private static async Task MultiplyAsync(BenchSite site)
    {
        await site.Database.ExecuteAsync(
            """
            with copies as (
                select i.*, i.sku || '-' || n as new_sku, n, abs(hashtext(i.sku || n) % 100000) as noise
                from items i, generate_series(1, $1 - 1) n),
            added as (
                insert into items (location_id, sku, name, supplier, terms, terms_version, lost_sale, on_hand, on_order, ledger, memory)
                select location_id, new_sku, (array['Crème', 'Olive', 'Navy'])[1 + noise % 3] || ' cotton tea towel, pattern ' || noise,
                       supplier || '-' || n, terms, 0, false, noise % 2000 - 20, greatest(0, noise % 997 - 700), ledger, memory
                from copies order by noise returning id, sku)
            insert into policies (item_id, location_id, revision, policy, demand_parameters, annual_cost)
            select added.id, p.location_id, 1, p.policy, p.demand_parameters, p.annual_cost + noise / 100.0
            from added join copies on new_sku = added.sku join policies p on p.item_id = copies.id
            """,
            [Copies],
            default);
        await site.Database.ExecuteAsync("analyze", [], default);
    }
}
