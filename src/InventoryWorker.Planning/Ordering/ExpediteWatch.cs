using InventoryWorker.Contracts;
using InventoryWorker.Planning.Ledger;

namespace InventoryWorker.Planning.Ordering;

/// <summary>
/// Whether stock will run out before an open order arrives. An order is reported once, and again only if it slips further.
/// </summary>
/// <param name="Alert">The message, when there is a new situation.</param>
/// <param name="Expedited">The orders reported so far that are still open.</param>
/// <param name="WatchOnHand">The stock at which an order that was not reported yet would come too late.</param>
internal sealed record ExpediteWatch(string? Alert, IReadOnlyList<LateOrder>? Expedited, decimal? WatchOnHand)
{
    public static ExpediteWatch For(ReviewedItem item, IReadOnlyList<LateOrder>? reported)
    {
        if (item.Situation is { OnHand: null } or { Lines.Count: 0 } || item.Terms.Status == ItemStatus.Discontinued)
        {
            return new(null, null, null);
        }

        string? alert = null;
        decimal? watch = null;
        List<LateOrder> expedited = [];
        var arrivedBefore = item.Situation.Lines.Where(line => line.HasArrived).Sum(line => line.Outstanding);

        // Less than one piece short is no stock-out.
        var leastShortfall = item.HasWholeUnits ? 1 : Quantities.Smallest;
        foreach (var delivery in item.Situation.Lines.Where(line => !line.HasArrived).GroupBy(item.ArrivalOf).OrderBy(day => day.Key))
        {
            // An overdue order may come tomorrow at best.
            var daysToWait = delivery.Key < item.Today ? 1 : delivery.Key.DayNumber - item.Today.DayNumber;
            var tooLittle = (item.DemandPerDay * daysToWait) - arrivedBefore - leastShortfall;
            foreach (var line in delivery)
            {
                if (reported?.FirstOrDefault(late => late.OrderId == line.OrderId && late.ExpectedOn >= delivery.Key) is { } known)
                {
                    expedited.Add(known);
                }
                else if (daysToWait > 0 && item.OnHand <= tooLittle)
                {
                    alert ??= Describe(item, line, item.OnHand + arrivedBefore);
                    expedited.Add(new LateOrder(line.OrderId, delivery.Key));
                }
                else if (daysToWait > 0)
                {
                    watch = Math.Max(watch ?? tooLittle, tooLittle);
                }
            }

            arrivedBefore += delivery.Sum(line => line.Outstanding);
        }

        return new(alert, expedited.Count == 0 ? null : reported?.SequenceEqual(expedited) == true ? reported : expedited, watch);
    }

    private static string Describe(ReviewedItem item, OpenLine line, decimal available)
    {
        var days = available > 0 ? (int)(available / item.DemandPerDay) : 0;
        var stock = available > 0
            ? $"Stock of {item.Sku} lasts {days} {(days == 1 ? "day" : "days")} and runs out on {item.Today.AddDays(days):O}"
            : $"Stock of {item.Sku} has run out";
        var arrival = item.ArrivalOf(line);
        var order = arrival < item.Today ? $"was due on {arrival:O}" : $"is not expected until {arrival:O}";
        return $"{stock}, but order {line.OrderId} for {line.Outstanding.Text()} {order}. Ask the supplier to deliver sooner.";
    }
}
