using System.Text;
using InventoryWorker.Contracts;
using InventoryWorker.Events;
using InventoryWorker.Planning.Ledger;
using Npgsql;

namespace InventoryWorker.Storage;

/// <summary>Turns an event into the columns of <see cref="EventRow"/>, and those back into an equal event.</summary>
internal static class StoredEvent
{
    public const string Columns = "source, id, location, subject, occurred_at, kind, time_form, quantity, detail";

    public static (string Source, string Id) Identity(this InventoryEvent stored) => (stored.Source ?? "", stored.Id);

    public static EventKind KindOf(InventoryEvent stored) => stored switch
    {
        DemandRecorded { Kind: DemandKind.OneOff } => EventKind.OneOff,
        DemandRecorded { Kind: DemandKind.Lost } => EventKind.Lost,
        DemandRecorded { Kind: DemandKind.History } => EventKind.History,
        DemandRecorded => EventKind.Sale,
        StockCounted => EventKind.Count,
        StockAdjusted => EventKind.Adjustment,
        GoodsReceived => EventKind.Receipt,
        OrderUpdated => EventKind.Order,
        RecommendationRejected => EventKind.RecommendationRejected,
        ItemUpdated => EventKind.ItemTerms,
        SupplierUpdated => EventKind.SupplierTerms,
        LocationUpdated => EventKind.LocationTerms,
        ReoptimizationRequested => EventKind.Reoptimization,
        _ => throw new ArgumentException($"{stored.Type} has no stored kind.", nameof(stored)),
    };

    public static string SubjectOf(InventoryEvent stored) => (stored as ItemEvent)?.Sku ?? (stored as SupplierUpdated)?.Supplier ?? "";

    /// <summary>Set for the commonest events, which then need no detail.</summary>
    public static decimal? QuantityOf(InventoryEvent stored) => stored switch
    {
        DemandRecorded { Period: null, OriginalDate: null } demand => demand.Quantity,
        StockCounted { Backorders: null } count => count.OnHand,
        _ => null,
    };

    public static string? DetailOf(InventoryEvent stored) =>
        QuantityOf(stored) is null ? Encoding.UTF8.GetString(WireJson.Write(new TimedEvent(stored))) : null;

    public static TimedEvent Read(NpgsqlDataReader row)
    {
        var kind = (EventKind)row.GetInt16(5);
        return new TimedEvent(row.IsDBNull(8) ? FromColumns(row, kind) : FromDetail(row, kind), (TimeForm)row.GetInt16(6));
    }

    private static InventoryEvent FromColumns(NpgsqlDataReader row, EventKind kind)
    {
        var source = row.GetString(0) is { Length: > 0 } named ? named : null;
        var (id, location, sku, at) = (row.GetString(1), row.GetString(2), row.GetString(3), row.GetFieldValue<DateTimeOffset>(4));
        var quantity = row.GetDecimal(7);
        if (kind == EventKind.Count)
        {
            return new StockCounted { Source = source, Id = id, Location = location, Sku = sku, OccurredAt = at, OnHand = quantity };
        }

        var demandKind = kind switch
        {
            EventKind.OneOff => DemandKind.OneOff,
            EventKind.Lost => DemandKind.Lost,
            EventKind.History => DemandKind.History,
            _ => DemandKind.Sale,
        };
        return new DemandRecorded
        {
            Source = source,
            Id = id,
            Location = location,
            Sku = sku,
            OccurredAt = at,
            Quantity = quantity,
            Kind = demandKind,
        };
    }

    private static InventoryEvent FromDetail(NpgsqlDataReader row, EventKind kind) => kind switch
    {
        EventKind.Sale or EventKind.OneOff or EventKind.Lost or EventKind.History => row.Json<DemandRecorded>(8),
        EventKind.Count => row.Json<StockCounted>(8),
        EventKind.Adjustment => row.Json<StockAdjusted>(8),
        EventKind.Receipt => row.Json<GoodsReceived>(8),
        EventKind.Order => row.Json<OrderUpdated>(8),
        EventKind.RecommendationRejected => row.Json<RecommendationRejected>(8),
        EventKind.ItemTerms => row.Json<ItemUpdated>(8),
        EventKind.SupplierTerms => row.Json<SupplierUpdated>(8),
        EventKind.LocationTerms => row.Json<LocationUpdated>(8),
        EventKind.Reoptimization => row.Json<ReoptimizationRequested>(8),
        _ => throw new InvalidDataException($"An event of kind {kind} was stored by a later version."),
    };
}
