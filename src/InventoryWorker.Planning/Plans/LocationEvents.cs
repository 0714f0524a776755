using System.Runtime.InteropServices;
using InventoryWorker.Contracts;
using InventoryWorker.Planning.Ledger;
using InventoryWorker.Planning.Ordering;
using InventoryWorker.Planning.Terms;

namespace InventoryWorker.Planning.Plans;

/// <summary>One location's events in memory.</summary>
internal sealed class LocationEvents(string name)
{
    private readonly Dictionary<string, ItemEvents> _items = [];
    private readonly List<TimedEvent> _statements = [];
    private readonly List<TimedEvent> _rejections = [];

    // The rows of a file usually come item by item.
    private ItemEvents? _recent;

    public string Name => name;

    public TimeZoneInfo Zone => TermsMerge.Zone(TermsMerge.Location(name, _statements));

    public HashSet<(string RecommendationId, string Sku)> TakenUp { get; } = [];

    public void Add(TimedEvent timed)
    {
        if (timed.Event is OrderUpdated { RecommendationId: { } id } order)
        {
            TakenUp.Add((id, order.Sku));
        }

        if (timed.Event is ItemEvent { Sku: var sku })
        {
            if (_recent?.Sku != sku)
            {
                _recent = CollectionsMarshal.GetValueRefOrAddDefault(_items, sku, out _) ??= new ItemEvents(sku);
            }

            _recent.Add(timed);
        }
        else if (timed.Event is SupplierUpdated or LocationUpdated)
        {
            _statements.Add(timed);
        }
        else if (timed.Event is RecommendationRejected)
        {
            _rejections.Add(timed);
        }
    }

    /// <summary>The holds of rejected items. No recommendation is stored here, so a rejection has to name its SKU.</summary>
    public Dictionary<string, ItemMemory> Rejected()
    {
        var zone = Zone;
        var holds =
            from timed in _rejections
            let rejection = (RecommendationRejected)timed.Event
            where rejection.Sku is not null
            group new[] { rejection.HoldUntil, timed.DayIn(zone).AddDays(1) }.Max() by rejection.Sku;
        return holds.ToDictionary(days => days.Key, days => new ItemMemory { RejectedUntil = days.Max() });
    }

    public DateOnly? LastDemandDay()
    {
        var zone = Zone;
        return _items.Values.Max(item => item.LastDemandDay(zone));
    }

    public (PlanInput Input, IReadOnlyList<ItemStock> Stock) Read(DateOnly asOf, PlanningSettings settings)
    {
        var zone = Zone;
        var suppliers = _statements.Where(timed => timed.Event is SupplierUpdated)
            .GroupBy(timed => ((SupplierUpdated)timed.Event).Supplier)
            .ToDictionary(statements => statements.Key, statements => TermsMerge.Supplier(statements.Key, statements, zone));
        var items = _items.Values.OrderBy(item => item.Sku, StringComparer.Ordinal).Select(item => item.Read(zone)).ToList();
        var input = new PlanInput(TermsMerge.Location(name, _statements), suppliers, items.ConvertAll(read => read.Item), asOf, settings);
        return (input, items.ConvertAll(read => read.Stock));
    }
}
