using InventoryWorker.Contracts;
using InventoryWorker.Planning.Ledger;
using InventoryWorker.Reoptimization;
using InventoryWorker.Storage;

namespace InventoryWorker.Intake;

/// <summary>Derives a location's terms, stock, history and purchase orders afresh from its stored events.</summary>
internal static class Rebuilder
{
    public const string Locations = "select distinct location from events order by location";

    /// <summary>Bounds memory: the events of this many items are held at once.</summary>
    private const int ItemsAtOnce = 100;

    private static readonly EventKind[] LedgerKinds = [.. ItemUpdate.StockKinds, EventKind.Lost, EventKind.History, EventKind.Order];

    /// <summary>Rebuilds one location in one transaction, has it planned again, and returns the number of its items.</summary>
    public static async Task<int> RebuildAsync(Database database, string location, DateTimeOffset now, CancellationToken cancellationToken)
    {
        await using var transaction = await database.BeginAsync(cancellationToken);
        var terms = new TermsUpdate(transaction, await transaction.LockLocationAsync(location, now));
        await terms.MergeLocationAsync();
        var items = await RebuildAsync(transaction, terms);
        await terms.SaveAsync();
        await transaction.QueueRunAsync(terms.Location.Id, RunTriggers.TermsChanged, now);
        await transaction.CommitAsync();
        return items;
    }

    public static async Task<int> RebuildAsync(Transaction transaction, TermsUpdate terms)
    {
        var (location, zone) = (terms.Location, terms.Location.Zone);
        var subjects = await transaction.QueryAsync(
            "select distinct subject, kind = $2 from events where location = $1 and subject <> ''",
            [location.Name, (short)EventKind.SupplierTerms],
            row => (Name: row.GetString(0), IsSupplier: row.GetBoolean(1)));
        await terms.MergeSuppliersAsync(subjects.Where(s => s.IsSupplier).Select(s => s.Name));

        var skus = subjects.Where(s => !s.IsSupplier).Column(s => s.Name);
        foreach (var some in skus.Chunk(ItemsAtOnce))
        {
            await ForgetAsync(transaction, location.Id, some);
            var items = await transaction.LoadOrCreateItemsAsync(location.Id, some);
            await terms.MergeItemsAsync(items);
            var events = await transaction.ReadEventsAsync(location.Name, some, LedgerKinds);
            items.ForEach(item => Replay(item, [.. events[item.Sku]], zone));
            await transaction.SaveStockAsync(items);
            await transaction.SaveDetailsAsync(items);
        }

        return skus.Length;
    }

    /// <summary>Clears the old state unread, in case it is damaged.</summary>
    private static Task<int> ForgetAsync(Transaction transaction, int locationId, string[] skus) => transaction.ExecuteAsync(
        """
        with cleared as (update items set ledger = null, recent_demand = null where location_id = $1 and sku = any($2) returning id)
        delete from demand_history where item_id in (select id from cleared)
        """,
        [locationId, skus]);

    private static void Replay(ItemState item, TimedEvent[] events, TimeZoneInfo zone)
    {
        item.Ledger.Replay(events.Where(e => StockLedger.Moves(e.Event)), zone, item.Shortage);
        item.SetOrders(OrderBook.From(events.Where(e => e.Event is OrderUpdated or GoodsReceived), zone));
        foreach (var timed in events)
        {
            if (timed.Event is DemandRecorded demand)
            {
                item.RecentDemand.Add(demand, timed.DayIn(zone));
            }
        }
    }
}
