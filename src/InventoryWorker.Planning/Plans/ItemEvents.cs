using InventoryWorker.Contracts;
using InventoryWorker.Planning.History;
using InventoryWorker.Planning.Ledger;
using InventoryWorker.Planning.Ordering;
using InventoryWorker.Planning.Terms;

namespace InventoryWorker.Planning.Plans;

/// <summary>One item's events in memory. History is summed as it comes, since a file may hold millions of rows.</summary>
internal sealed class ItemEvents(string sku)
{
    private readonly DemandLog log = new();
    private readonly List<TimedEvent> events = [];

    // The day of an instant waits for the time zone, which may be stated last.
    private readonly List<InstantDemand> instants = [];
    private DateOnly? lastLocalDay;

    public string Sku => sku;

    public void Add(TimedEvent timed)
    {
        if (timed.Event is not DemandRecorded demand)
        {
            events.Add(timed);
            return;
        }

        if (timed.Form == TimeForm.Instant)
        {
            instants.Add(new(demand.OccurredAt.UtcDateTime, demand.Quantity, demand.Kind, demand.Period, demand.OriginalDate));
        }
        else
        {
            var day = DateOnly.FromDateTime(demand.OccurredAt.DateTime);
            log.Add(demand, day);
            var last = LastDayOf(demand.Period, day);
            lastLocalDay = lastLocalDay > last ? lastLocalDay : last;
        }

        if (StockLedger.Moves(demand))
        {
            events.Add(timed);
        }
    }

    /// <summary>The last day that any demand covers.</summary>
    public DateOnly? LastDemandDay(TimeZoneInfo zone) =>
        instants.Select(demand => (DateOnly?)LastDayOf(demand.Period, demand.DayIn(zone))).Append(lastLocalDay).Max();

    public (PlanItem Item, ItemStock Stock) Read(TimeZoneInfo zone)
    {
        var terms = TermsMerge.Item(sku, events.Where(timed => timed.Event is ItemUpdated), zone);
        var ledger = new StockLedger();
        ledger.Replay(events, zone, terms.Shortage ?? ShortageKind.Backorder);
        var lines = OrderBook.From(events, zone).Lines;
        var unreceived = lines.Where(line => line.HasArrived).Take(1).Select(line => Reasons.MissingReceipt(sku, line));
        var stock = new ItemStock(sku, ledger.OnHand, lines, [.. ledger.Warnings, .. unreceived]);
        return (new PlanItem(terms, History(zone).ToBytes(), ledger.StockOuts, null), stock);
    }

    private static DateOnly LastDayOf(DemandPeriod? period, DateOnly day) =>
        period is null or DemandPeriod.Day ? day : PeriodGrid.LastDayOf(period.Value, day);

    private DemandLog History(TimeZoneInfo zone)
    {
        if (instants.Count == 0)
        {
            return log;
        }

        var whole = new DemandLog();
        whole.Add(log);
        foreach (var held in instants)
        {
            var demand = new DemandRecorded
            {
                Id = "",
                OccurredAt = default,
                Sku = sku,
                Quantity = held.Quantity,
                Kind = held.Kind,
                Period = held.Period,
                OriginalDate = held.OriginalDate,
            };
            whole.Add(demand, held.DayIn(zone));
        }

        return whole;
    }

    private readonly record struct InstantDemand(
        DateTime At, decimal Quantity, DemandKind? Kind, DemandPeriod? Period, DateOnly? OriginalDate)
    {
        public DateOnly DayIn(TimeZoneInfo zone) => zone.DayAt(At);
    }
}
