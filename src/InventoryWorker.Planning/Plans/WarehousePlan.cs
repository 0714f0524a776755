using InventoryWorker.Contracts;
using InventoryWorker.Planning.Ledger;

namespace InventoryWorker.Planning.Plans;

/// <summary>The whole decision for one location.</summary>
/// <param name="Input">Its items are sorted by SKU.</param>
/// <param name="Plan">The policies, and what they came from.</param>
/// <param name="Stock">In the order of the input's items.</param>
/// <param name="Messages">Policies, orders, alerts and the summary, as the worker would send them.</param>
internal sealed record WarehousePlan(
    PlanInput Input, LocationPlan Plan, IReadOnlyList<ItemStock> Stock, IReadOnlyList<InventoryMessage> Messages);

/// <summary>Stock on hand is net of backorders, and null until the first count.</summary>
internal sealed record ItemStock(string Sku, decimal? OnHand, IReadOnlyList<OpenLine> Lines, IReadOnlyList<string> Warnings)
{
    public decimal OnOrder => Lines.Sum(line => line.Outstanding);

    public decimal? Position => OnHand + OnOrder;
}
