using InventoryWorker.Contracts;
using InventoryWorker.Planning.History;

namespace InventoryWorker.Planning.Plans;

/// <summary>All that a location's plan rests on. History ends the day before <paramref name="AsOf"/>.</summary>
internal sealed record PlanInput(
    LocationUpdated Location,
    IReadOnlyDictionary<string, SupplierUpdated> Suppliers,
    IReadOnlyList<PlanItem> Items,
    DateOnly AsOf,
    PlanningSettings Settings);

/// <summary>An item's merged terms, its encoded history, and the policy in force if it has one.</summary>
internal sealed record PlanItem(ItemUpdated Terms, byte[] DemandLog, IReadOnlyList<DayRange> StockOuts, PolicyRecommended? Previous);
