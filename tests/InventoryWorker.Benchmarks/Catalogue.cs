using InventoryWorker.Contracts;
using InventoryWorker.Planning.History;
using MathNet.Numerics.Distributions;

namespace InventoryWorker.Benchmarks;

/// <summary>
/// A made-up retailer. Rates run from 0.2 to 50 a day with weekly and yearly seasons, and every item has two price breaks.
/// </summary>
internal static class Catalogue
{
    public static readonly DateOnly Today = DateOnly.FromDateTime(DateTime.UtcNow);

    private static readonly double[] Weekdays = [0.6, 0.9, 0.9, 1.0, 1.1, 1.3, 1.2];

    public static string Sku(int item) => $"SKU-{item:D6}";

    public static double Rate(int item) => 0.2 * Math.Pow(250, new Random(item).NextDouble());

    public static SupplierUpdated Supplier(int supplier) => new()
    {
        Id = "",
        OccurredAt = default,
        Supplier = $"V{supplier:D3}",
        OrderCost = 40 + (supplier % 7 * 30),
        LeadTimeDays = 3 + (supplier % 12),
    };

    public static ItemUpdated Item(int item, int suppliers)
    {
        var random = new Random(~item);
        var (price, firstBreak) = (Math.Round((decimal)(2 + (60 * random.NextDouble())), 2), (decimal)Math.Ceiling(
            10 + (Rate(item) * random.Next(10, 40))));
        return new()
        {
            Id = "",
            OccurredAt = default,
            Sku = Sku(item),
            Supplier = Supplier(item % suppliers).Supplier,
            Price = price,
            PriceBreaks = new()
            {
                Kind = item % 4 == 0 ? PriceBreakKind.Incremental : PriceBreakKind.AllUnits,
                Tiers = [new() { From = firstBreak, Price = price * 0.98m }, new() { From = 3 * firstBreak, Price = price * 0.96m }],
            },
            PackSize = item % 3 == 0 ? 6 : 1,
            Volume = random.Next(1, 40) / 100m,
            OrderCost = random.Next(2, 12),
            HoldingRate = 0.25m,
            ShortageCost = price / 2,
            ServiceLevel = 0.9m,
        };
    }

    /// <summary>The days with a sale, up to yesterday.</summary>
    public static IEnumerable<(DateOnly Day, int Quantity)> Sales(int item, int days)
    {
        var (random, rate) = (new Random(item ^ 0x5A1E5), Rate(item));
        for (var day = Today.AddDays(-days); day < Today; day = day.AddDays(1))
        {
            var mean = rate * Weekdays[(int)day.DayOfWeek] * (1 + (0.3 * Math.Sin(day.DayOfYear * Math.Tau / 365)));
            if (Poisson.Sample(random, 1e-9 + Gamma.Sample(random, 4, 4 / mean)) is > 0 and var quantity)
            {
                yield return (day, quantity);
            }
        }
    }

    public static byte[] History(int item, int days)
    {
        var log = new DemandLog();
        foreach (var (day, quantity) in Sales(item, days))
        {
            log.Add(new DemandRecorded { Id = "", OccurredAt = default, Sku = "", Quantity = quantity }, day);
        }

        return log.ToBytes();
    }
}
