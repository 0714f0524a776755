using System.Runtime.InteropServices;
using InventoryWorker.Contracts;
using InventoryWorker.Planning.Ledger;
using InventoryWorker.Planning.Terms;

namespace InventoryWorker.Planning.Plans;

/// <summary>One location's events in memory.</summary>
internal sealed class LocationEvents(string name)
{
    private readonly Dictionary<string, ItemEvents> _items = [];
    private readonly List<TimedEvent> _statements = [];

    // The rows of a file usually come item by item.
    private ItemEvents? _recent;

    public string Name => name;

    public TimeZoneInfo Zone => TermsMerge.Zone(TermsMerge.Location(name, _statements));

    public void Add(TimedEvent timed)
    {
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
