using InventoryWorker.Planning.History;

namespace InventoryWorker.Storage;

/// <summary>Loads and saves items many at a time. The caller holds the location's lock.</summary>
internal static class ItemStore
{
    /// <summary>An item's long history is rewritten once in this many days of sales, instead of on every sale.</summary>
    private const int MostRecentEntries = 16;

    public static async Task<List<ItemState>> LoadOrCreateItemsAsync(this Transaction transaction, int locationId, string[] skus)
    {
        var items = await transaction.LoadItemsAsync(locationId, skus);
        if (items.Count < skus.Length)
        {
            items.AddRange(await transaction.QueryAsync(
                $"""
                insert into items (location_id, sku, supplier, terms_version, lost_sale, on_order)
                select $1, unnest($2::text[]), '', 0, false, 0
                returning {ItemState.Columns}
                """,
                [locationId, skus.Except(items.Select(item => item.Sku)).ToArray()],
                row => new ItemState(row)));
        }

        return items;
    }

    public static async Task<List<ItemState>> LoadItemsAsync(this Transaction transaction, int locationId, string[] skus) =>
        skus.Length == 0 ? [] : await transaction.QueryAsync(
            $"""
            select item.* from unnest($2::text[]) as wanted(sku),
            lateral (select {ItemState.Columns} from items where location_id = $1 and sku = wanted.sku offset 0) as item
            """,
            [locationId, skus],
            row => new ItemState(row));

    public static Task<List<ItemState>> LoadItemsOfSuppliersAsync(this Transaction transaction, int locationId, string[] suppliers) =>
        transaction.QueryAsync(
            $"select {ItemState.Columns} from items where location_id = $1 and supplier = any($2)",
            [locationId, suppliers], row => new ItemState(row));

    /// <summary>A page of the location's items, by supplier.</summary>
    public static Task<List<ItemState>> LoadItemsAfterAsync(
        this Transaction transaction, int locationId, string supplier, long itemId, int most) =>
        transaction.QueryAsync(
            $"""
            select {ItemState.Columns} from items where location_id = $1 and (location_id, supplier, id) > ($1, $2, $3)
            order by supplier, id limit $4
            """,
            [locationId, supplier, itemId, most],
            row => new ItemState(row));

    /// <summary>Saves what a sale changes: the ledger and the demand.</summary>
    public static async Task SaveStockAsync(this Transaction transaction, IReadOnlyCollection<ItemState> items)
    {
        await transaction.MoveDemandToHistoryAsync([.. items.Where(item => item.RecentDemand.Count > MostRecentEntries)]);
        await transaction.ExecuteAsync(
            """
            update items set on_hand = new.on_hand, ledger = new.ledger, recent_demand = new.recent_demand, history_version = new.version
            from unnest($1::int8[], $2::numeric[], $3::bytea[], $4::bytea[], $5::int8[]) as new(id, on_hand, ledger, recent_demand, version)
            where items.id = new.id
            """,
            [
                items.Column(i => i.Id), items.Column(i => i.Ledger.OnHand), items.Column(i => i.Ledger.ToBytes()),
                items.Column(i => i.RecentDemand.ToBytes()), items.Column(i => i.HistoryVersion),
            ]);
    }

    /// <summary>Saves terms, purchase orders and the outcome of the order check, for the items where they changed.</summary>
    public static async Task SaveDetailsAsync(this Transaction transaction, IEnumerable<ItemState> candidates)
    {
        var items = candidates.Where(item => item.DetailsChanged).ToList();
        if (items.Count == 0)
        {
            return;
        }

        await transaction.ExecuteAsync(
            """
            update items set name = new.name, supplier = new.supplier, terms = new.terms, terms_version = new.version,
                lost_sale = new.lost_sale, on_order = new.on_order, open_lines = new.lines, memory = new.memory,
                recommendation_id = new.recommendation, watch_on_hand = new.watch
            from unnest($1::int8[], $2::text[], $3::text[], $4::json[], $5::int8[], $6::bool[], $7::numeric[],
                $8::json[], $9::json[], $10::text[], $11::numeric[])
                as new(id, name, supplier, terms, version, lost_sale, on_order, lines, memory, recommendation, watch)
            where items.id = new.id
            """,
            [
                items.Column(i => i.Id), items.Column(i => i.Terms.Name), items.Column(i => i.Supplier), items.Column(i => i.TermsJson),
                items.Column(i => i.TermsVersion), items.Column(i => i.Shortage == Contracts.ShortageKind.LostSale),
                items.Column(i => i.OnOrder),
                items.Column(i => i.OpenLinesJson), items.Column(i => i.MemoryJson),
                items.Column(i => i.RecommendationId), items.Column(i => i.WatchOnHand),
            ]);
    }

    /// <summary>An item's whole demand: its long history and its latest days.</summary>
    public static byte[] WholeDemand(byte[] history, DemandLog recent)
    {
        if (recent.Count == 0)
        {
            return history;
        }

        var whole = DemandLog.FromBytes(history);
        whole.Add(recent);
        return whole.ToBytes();
    }

    private static async Task MoveDemandToHistoryAsync(this Transaction transaction, List<ItemState> items)
    {
        if (items.Count == 0)
        {
            return;
        }

        var ids = items.Column(item => item.Id);
        var stored = (await transaction.QueryAsync(
            "select item_id, log from demand_history where item_id = any($1)", [ids],
            row => (row.GetInt64(0), row.BytesOrEmpty(1)))).ToDictionary();
        await transaction.ExecuteAsync(
            """
            insert into demand_history (item_id, log) select * from unnest($1::int8[], $2::bytea[])
            on conflict (item_id) do update set log = excluded.log
            """,
            [ids, items.Column(item => WholeDemand(stored.GetValueOrDefault(item.Id, []), item.RecentDemand))]);
        items.ForEach(item => item.RecentDemand = new DemandLog());
    }
}
