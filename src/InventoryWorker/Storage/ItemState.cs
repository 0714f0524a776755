using InventoryWorker.Contracts;
using InventoryWorker.Planning.History;
using InventoryWorker.Planning.Ledger;
using InventoryWorker.Planning.Ordering;
using InventoryWorker.Planning.Terms;
using Npgsql;

namespace InventoryWorker.Storage;

/// <summary>
/// An <see cref="ItemRow"/> being changed under its location's lock. JSON stays text until it is asked for,
/// since most events are sales that never need it.
/// </summary>
internal sealed class ItemState
{
    public const string Columns =
        "id, sku, supplier, terms, terms_version, lost_sale, on_order, ledger, recent_demand, open_lines, memory, "
        + "recommendation_id, watch_on_hand, history_version";

    private readonly decimal? onHandAtStart;
    private readonly decimal onOrderAtStart;
    private ItemUpdated? terms;

    public ItemState(NpgsqlDataReader row)
    {
        Id = row.GetInt64(0);
        Sku = row.GetString(1);
        Supplier = row.GetString(2);
        TermsJson = row.TextOrNull(3);
        TermsVersion = row.GetInt64(4);
        Shortage = row.GetBoolean(5) ? ShortageKind.LostSale : ShortageKind.Backorder;
        OnOrder = row.GetDecimal(6);
        Ledger = StockLedger.FromBytes(row.BytesOrEmpty(7));
        RecentDemand = DemandLog.FromBytes(row.BytesOrEmpty(8));
        OpenLinesJson = row.TextOrNull(9);
        MemoryJson = row.TextOrNull(10);
        RecommendationId = row.TextOrNull(11);
        WatchOnHand = row.DecimalOrNull(12);
        HistoryVersion = row.GetInt64(13);
        (onHandAtStart, onOrderAtStart) = (Ledger.OnHand, OnOrder);
    }

    public long Id { get; }

    public string Sku { get; }

    public string Supplier { get; private set; }

    public string? TermsJson { get; private set; }

    public long TermsVersion { get; private set; }

    public long HistoryVersion { get; set; }

    public ShortageKind Shortage { get; private set; }

    public decimal OnOrder { get; private set; }

    public StockLedger Ledger { get; set; }

    public DemandLog RecentDemand { get; set; }

    public string? OpenLinesJson { get; private set; }

    public string? MemoryJson { get; private set; }

    public string? RecommendationId { get; private set; }

    public decimal? WatchOnHand { get; private set; }

    /// <summary>True once anything but the ledger and the recent demand has changed.</summary>
    public bool DetailsChanged { get; private set; }

    public ItemUpdated Terms => terms ??= ReadTerms(Sku, TermsJson);

    public IReadOnlyList<OpenLine> OpenLines => StoredJson.ReadOrNull<OpenLine[]>(OpenLinesJson) ?? [];

    public ItemMemory Memory => StoredJson.ReadOrNull<ItemMemory>(MemoryJson) ?? ItemMemory.None;

    /// <summary>The events that have been applied since the item was loaded.</summary>
    public IEnumerable<TimedEvent> Applied { get; set; } = [];

    public static ItemUpdated ReadTerms(string sku, string? json) =>
        StoredJson.ReadOrNull<ItemUpdated>(json) ?? TermsMerge.Item(sku, [], TimeZoneInfo.Utc);

    public StockNews NewsOn(DateOnly today, TimeZoneInfo zone) =>
        StockNews.Of(Applied, Ledger.OnHand - onHandAtStart ?? 0, OnOrder - onOrderAtStart, today, zone);

    /// <summary>False when these are the terms that it already had.</summary>
    public bool SetTerms(ItemUpdated merged, long version)
    {
        var json = StoredJson.Write(merged);
        if (json == (TermsJson ?? StoredJson.Write(Terms)))
        {
            return false;
        }

        (terms, TermsJson, TermsVersion, DetailsChanged) = (merged, json, version, true);
        (Supplier, Shortage) = (merged.Supplier ?? "", merged.Shortage ?? ShortageKind.Backorder);
        return true;
    }

    public void SetOrders(OrderBook orders) =>
        (OnOrder, OpenLinesJson, DetailsChanged) = (orders.OnOrder, orders.Lines.Count == 0 ? null : StoredJson.Write(orders.Lines), true);

    public void SetOutcome(ItemOutcome outcome)
    {
        var memory = outcome.Memory == ItemMemory.None ? null : StoredJson.Write(outcome.Memory);
        DetailsChanged |= (memory, outcome.RecommendationId, outcome.WatchOnHand) != (MemoryJson, RecommendationId, WatchOnHand);
        (MemoryJson, RecommendationId, WatchOnHand) = (memory, outcome.RecommendationId, outcome.WatchOnHand);
    }
}
