using System.Runtime.InteropServices;
using InventoryWorker.Contracts;
using InventoryWorker.Planning.Ledger;
using InventoryWorker.Planning.Ordering;
using InventoryWorker.Planning.Terms;

namespace InventoryWorker.Planning.Plans;

/// <summary>One location's events in memory.</summary>
internal sealed class LocationEvents(string name)
{
    private readonly Dictionary<string, ItemEvents> items = [];
    private readonly List<TimedEvent> statements = [];
    private readonly List<TimedEvent> rejections = [];

    // The rows of a file usually come item by item.
    private ItemEvents? recent;

    public string Name => name;

    public TimeZoneInfo Zone => TermsMerge.Zone(TermsMerge.Location(name, statements));

    public HashSet<(string RecommendationId, string Sku)> TakenUp { get; } = [];

    public void Add(TimedEvent timed)
    {
        if (timed.Event is OrderUpdated { RecommendationId: { } id } order)
        {
            TakenUp.Add((id, order.Sku));
        }

        if (timed.Event is ItemEvent { Sku: var sku })
        {
            if (recent?.Sku != sku)
            {
                recent = CollectionsMarshal.GetValueRefOrAddDefault(items, sku, out _) ??= new ItemEvents(sku);
            }

            recent.Add(timed);
        }
        else if (timed.Event is SupplierUpdated or LocationUpdated)
        {
            statements.Add(timed);
        }
        else if (timed.Event is RecommendationRejected)
        {
            rejections.Add(timed);
        }
    }

    /// <summary>The holds of rejected items. No recommendation is stored here, so a rejection has to name its SKU.</summary>
    public Dictionary<string, ItemMemory> Rejected()
    {
        var zone = Zone;
        var holds =
            from timed in rejections
            let rejection = (RecommendationRejected)timed.Event
            where rejection.Sku is not null
            group new[] { rejection.HoldUntil, timed.DayIn(zone).AddDays(1) }.Max() by rejection.Sku;
        return holds.ToDictionary(days => days.Key, days => new ItemMemory { RejectedUntil = days.Max() });
    }

    public DateOnly? LastDemandDay()
    {
        var zone = Zone;
        return items.Values.Max(item => item.LastDemandDay(zone));
    }

    public (PlanInput Input, IReadOnlyList<ItemStock> Stock) Read(DateOnly asOf, PlanningSettings settings)
    {
        var zone = Zone;
        var suppliers = statements.Where(timed => timed.Event is SupplierUpdated)
            .GroupBy(timed => ((SupplierUpdated)timed.Event).Supplier)
            .ToDictionary(own => own.Key, own => TermsMerge.Supplier(own.Key, own, zone));
        var reads = items.Values.OrderBy(item => item.Sku, StringComparer.Ordinal).Select(item => item.Read(zone)).ToList();
        var input = new PlanInput(TermsMerge.Location(name, statements), suppliers, reads.ConvertAll(read => read.Item), asOf, settings);
        return (input, reads.ConvertAll(read => read.Stock));
    }
}
