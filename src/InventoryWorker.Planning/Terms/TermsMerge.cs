using InventoryWorker.Contracts;
using InventoryWorker.Planning.Ledger;

namespace InventoryWorker.Planning.Terms;

/// <summary>
/// The terms in force. Each source's latest statement replaces its earlier ones whole; between sources, the latest that states
/// a field wins. Statements come in any order, and there may be none.
/// </summary>
internal static class TermsMerge
{
    public static ItemUpdated Item(string sku, IEnumerable<TimedEvent> statements, TimeZoneInfo zone) =>
        InForce<ItemUpdated>(statements, zone).Aggregate(new ItemUpdated { Id = "", OccurredAt = default, Sku = sku }, Overlay);

    public static SupplierUpdated Supplier(string name, IEnumerable<TimedEvent> statements, TimeZoneInfo zone) =>
        InForce<SupplierUpdated>(statements, zone)
            .Aggregate(new SupplierUpdated { Id = "", OccurredAt = default, Supplier = name }, Overlay);

    /// <summary>These statements decide the time zone, so their own local times are read as UTC.</summary>
    public static LocationUpdated Location(string name, IEnumerable<TimedEvent> statements) =>
        InForce<LocationUpdated>(statements, TimeZoneInfo.Utc)
            .Aggregate(new LocationUpdated { Id = "", OccurredAt = default, Location = name }, Overlay);

    public static TimeZoneInfo Zone(LocationUpdated location) =>
        location.TimeZone is { } name ? TimeZoneInfo.FindSystemTimeZoneById(name) : TimeZoneInfo.Utc;

    /// <summary>The last statement of each source, oldest first.</summary>
    private static IEnumerable<T> InForce<T>(IEnumerable<TimedEvent> statements, TimeZoneInfo zone)
        where T : InventoryEvent =>
        EventOrder.Sort(statements, zone).Select(timed => timed.Event).OfType<T>()
            .Reverse().DistinctBy(statement => statement.Source ?? "").Reverse();

    private static ItemUpdated Overlay(ItemUpdated older, ItemUpdated newer) =>
        older with
        {
            Location = newer.Location,
            Name = newer.Name ?? older.Name,
            Unit = newer.Unit ?? older.Unit,
            Supplier = newer.Supplier ?? older.Supplier,
            Status = newer.Status ?? older.Status,
            HoldUntil = newer.HoldUntil ?? older.HoldUntil,
            LeadTimeDays = newer.LeadTimeDays ?? older.LeadTimeDays,
            LeadTimeSdDays = newer.LeadTimeSdDays ?? older.LeadTimeSdDays,
            Price = newer.Price ?? older.Price,
            PriceBreaks = newer.PriceBreaks ?? older.PriceBreaks,
            Bonus = newer.Bonus ?? older.Bonus,
            PackSize = newer.PackSize ?? older.PackSize,
            MinimumOrder = newer.MinimumOrder ?? older.MinimumOrder,
            Volume = newer.Volume ?? older.Volume,
            OrderCost = newer.OrderCost ?? older.OrderCost,
            HoldingCostPerYear = newer.HoldingCostPerYear ?? older.HoldingCostPerYear,
            HoldingRate = newer.HoldingRate ?? older.HoldingRate,
            ShortageCost = newer.ShortageCost ?? older.ShortageCost,
            Shortage = newer.Shortage ?? older.Shortage,
            ServiceLevel = newer.ServiceLevel ?? older.ServiceLevel,
            FillRate = newer.FillRate ?? older.FillRate,
            GoodFraction = newer.GoodFraction ?? older.GoodFraction,
            SalvagePrice = newer.SalvagePrice ?? older.SalvagePrice,
            ShelfLifeDays = newer.ShelfLifeDays ?? older.ShelfLifeDays,
            MaxCycleDays = newer.MaxCycleDays ?? older.MaxCycleDays,
            Review = newer.Review ?? older.Review,
            ReviewDays = newer.ReviewDays ?? older.ReviewDays,
            DemandModel = newer.DemandModel ?? older.DemandModel,
            Demand = newer.Demand ?? older.Demand,
            Override = newer.Override ?? older.Override,
        };

    private static SupplierUpdated Overlay(SupplierUpdated older, SupplierUpdated newer) =>
        older with
        {
            Location = newer.Location,
            OrderCost = newer.OrderCost ?? older.OrderCost,
            JointOrderFactor = newer.JointOrderFactor ?? older.JointOrderFactor,
            ContractCostPerYear = newer.ContractCostPerYear ?? older.ContractCostPerYear,
            LeadTimeDays = newer.LeadTimeDays ?? older.LeadTimeDays,
            WorkingDays = newer.WorkingDays ?? older.WorkingDays,
            Holidays = newer.Holidays ?? older.Holidays,
            InflationRate = newer.InflationRate ?? older.InflationRate,
            MinimumOrderValue = newer.MinimumOrderValue ?? older.MinimumOrderValue,
            Grouping = newer.Grouping ?? older.Grouping,
        };

    private static LocationUpdated Overlay(LocationUpdated older, LocationUpdated newer) =>
        older with
        {
            Location = newer.Location,
            TimeZone = newer.TimeZone ?? older.TimeZone,
            Capacity = newer.Capacity ?? older.Capacity,
            Capital = newer.Capital ?? older.Capital,
            DiscountRate = newer.DiscountRate ?? older.DiscountRate,
            HoldUntil = newer.HoldUntil ?? older.HoldUntil,
        };
}
