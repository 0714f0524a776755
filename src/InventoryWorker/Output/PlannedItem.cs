using InventoryWorker.Contracts;
using InventoryWorker.Planning.Plans;

namespace InventoryWorker.Output;

/// <summary>All that a plan says of one item.</summary>
internal sealed record PlannedItem(ItemUpdated Terms, PolicyRecommended Policy, ItemStock Stock, OrderLine? Order)
{
    /// <summary>How long the stock on hand lasts at the expected rate. Null when either is unknown.</summary>
    public decimal? DaysLeft => Policy.Demand?.MeanPerDay is > 0 and var rate && Stock.OnHand is { } onHand
        ? Math.Floor(Math.Max(0, onHand) / rate)
        : null;

    public decimal? OrderValue => Order?.UnitPrice is { } price ? Math.Round((Order.Quantity - Order.FreeQuantity) * price, 2) : null;

    /// <summary>By SKU.</summary>
    public static List<PlannedItem> Of(WarehousePlan plan)
    {
        var lines = plan.Messages.OfType<OrderRecommended>().SelectMany(order => order.Lines).ToDictionary(line => line.Sku);
        return [.. plan.Input.Items.Select((item, i) =>
            new PlannedItem(item.Terms, plan.Plan.Policies[i], plan.Stock[i], lines.GetValueOrDefault(item.Terms.Sku)))];
    }

    /// <summary>Those to order, starting with the one whose stock runs out longest before its delivery.</summary>
    public static IEnumerable<PlannedItem> ByUrgency(IEnumerable<PlannedItem> items) => items.Where(item => item.Order is not null)
        .OrderBy(item => ((item.Stock.OnHand <= 0 ? 0 : item.DaysLeft) - item.Order?.ExpectedOn.DayNumber) ?? decimal.MaxValue);
}
