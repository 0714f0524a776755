using InventoryWorker.Contracts;
using InventoryWorker.Planning.Ledger;
using InventoryWorker.Storage;

namespace InventoryWorker.Intake;

/// <summary>
/// Brings items up to date with their new events. It reads stored events only where a new one's place among them matters.
/// </summary>
internal sealed class ItemUpdate(Transaction transaction, TermsUpdate terms, EventWarnings warnings)
{
    public static readonly EventKind[] StockKinds =
        [EventKind.Sale, EventKind.OneOff, EventKind.Count, EventKind.Adjustment, EventKind.Receipt];

    private readonly TimeZoneInfo zone = terms.Location.Zone;

    public async Task ApplyAsync(List<ItemState> items, ILookup<string, TimedEvent> fresh)
    {
        if (items.Count == 0)
        {
            return;
        }

        var shortages = items.Column(item => item.Shortage);
        await terms.MergeItemsAsync(items.FindAll(item => fresh[item.Sku].Any(e => e.Event is ItemUpdated)));

        var warnedBefore = items.Column(item => item.Ledger.Warnings);
        var replays = new List<(ItemState Item, DateTime? From)>();
        foreach (var (item, shortage) in items.Zip(shortages))
        {
            item.Applied = fresh[item.Sku];
            var inOrder = Apply(item, fresh[item.Sku]);
            if (item.Shortage != shortage)
            {
                item.Ledger = new StockLedger();
                replays.Add((item, null));
            }
            else if (!inOrder)
            {
                replays.Add((item, item.Ledger.ReplayFrom));
            }
        }

        var stored = await transaction.ReadEventsAsync(terms.Location.Name, replays.Column(r => (r.Item.Sku, r.From)), StockKinds);
        replays.ForEach(replay => replay.Item.Ledger.Replay(stored[replay.Item.Sku], zone, replay.Item.Shortage));

        foreach (var (item, before) in items.Zip(warnedBefore).Where(pair => pair.First.Ledger.Warnings.Count > 0))
        {
            warnings.Add(item.Sku, item.Ledger.Warnings.Except(before));
        }

        var ordering = items.FindAll(item => fresh[item.Sku].Any(e => e.Event is OrderUpdated or GoodsReceived));
        var orders = await transaction.ReadEventsAsync(
            terms.Location.Name, ordering.Select(item => item.Sku), EventKind.Order, EventKind.Receipt);
        ordering.ForEach(item => item.SetOrders(OrderBook.From(orders[item.Sku], zone)));

        await transaction.SaveStockAsync(items);
    }

    private bool Apply(ItemState item, IEnumerable<TimedEvent> fresh)
    {
        var inOrder = true;
        foreach (var timed in EventOrder.Sort(fresh, zone))
        {
            if (timed.Event is DemandRecorded demand)
            {
                item.RecentDemand.Add(demand, timed.DayIn(zone));
            }

            if (StockLedger.Moves(timed.Event))
            {
                inOrder &= item.Ledger.TryApply(timed, zone, item.Shortage);
            }
        }

        return inOrder;
    }
}
