using InventoryWorker.Contracts;

namespace InventoryWorker.Planning.Ordering;

// What purchasing has done with the open line, by its own word or by the evidence of the stock.
internal sealed partial class ItemReview
{
    private void ReadAnswers(IEnumerable<RecommendationRejected> rejections)
    {
        Memory = Memory with
        {
            IsAnswered = Memory.IsAnswered || item.Situation.TakenUp.Count > 0,
            RejectedUntil = Memory.RejectedUntil > item.Today ? Memory.RejectedUntil : null,
        };
        if (Kept is null)
        {
            return;
        }

        var orders = item.Situation.TakenUp.Where(order => order.RecommendationId == holder?.Id).ToList();
        var holds = rejections.Where(rejection => rejection.Sku is null || rejection.Sku == item.Sku)
            .Select(rejection => rejection.HoldUntil);
        if (orders.Count > 0)
        {
            var bought = orders.GroupBy(order => order.OrderId)
                .Where(updates => updates.All(order => order.Status != OrderStatus.Cancelled));
            EndAsBought(Kept, WithdrawalReasons.TakenUp, bought.Sum(updates => updates.Max(order => order.Quantity)));
        }
        else if (holds.Any())
        {
            // A hold that has already passed would bring the same line back at once, to be rejected again without end.
            Memory = Memory with { RejectedUntil = holds.Append(item.Today.AddDays(1)).Max() };
            EndUnbought(WithdrawalReasons.Rejected);
        }
        else
        {
            ReadSilence(Kept);
        }

        if (Kept is not null && item.Bar(Memory) is { } bar)
        {
            EndUnbought(bar);
        }
    }

    /// <summary>
    /// A buyer who never answers buys each id once, so a line whose goods have evidently come must make way for a new id.
    /// </summary>
    private void ReadSilence(RecommendedLine held)
    {
        // Returns and small corrections must not add up to a delivery.
        var first = held.Memory.FirstQuantity;
        if (item.Situation.News.Rise >= first / 10)
        {
            Kept = held = held with { Memory = held.Memory with { StockRise = held.Memory.StockRise + item.Situation.News.Rise } };
        }

        var daysOverdue = item.Today.DayNumber - held.Memory.FirstExpectedOn.DayNumber;
        if (held.Memory.StockRise >= first / 2 && daysOverdue >= (Memory.IsAnswered ? PatienceDays : 0))
        {
            var isNeeded = item.Rule?.Need(item.Position) > 0;
            EndAsBought(held, isNeeded ? WithdrawalReasons.Superseded : WithdrawalReasons.NoLongerNeeded, held.Memory.StockRise);
        }
    }

    private void EndAsBought(RecommendedLine held, string reason, decimal bought)
    {
        var due = held.WithoutTopUp();
        var left = held.Memory.IsTopUp ? 0 : due.Line.Quantity - bought;
        remainder += left > threshold * due.Line.Quantity ? left : 0;
        if (due.Memory.CappedBy is { } limit && bought > 0)
        {
            Memory = Memory with { Capped = new CappedPurchase(item.Today, limit, bought, remainder == 0, due.Memory.Position) };
        }

        (Kept, Ending, WasBought) = (null, reason, true);
    }

    private void EndUnbought(string reason)
    {
        var owesReview = item.Rule?.ReviewDays is not null && Kept is { Memory.IsTopUp: false };
        Memory = Memory with { OwesReview = Memory.OwesReview || owesReview };
        (Kept, Ending) = (null, reason);
    }

    private void Chase()
    {
        if (Kept is { Memory: { IsTopUp: false, WasChased: false } held } && item.OnHand <= 0
            && item.Today >= held.FirstExpectedOn.AddDays(PatienceDays))
        {
            Kept = Kept with { Memory = held with { WasChased = true } };
            Alerts.Add((AlertKinds.Unanswered,
                $"{item.Sku} is out of stock, and recommendation {holder?.Id} has had no answer since {held.FirstOn:O}. "
                + "Send order.updated if it was bought, or recommendation.rejected to get a new one."));
        }
    }

    /// <summary>Goods whose receipt never comes would count as on order for good, and hold back every later order.</summary>
    private void ChaseReceipt()
    {
        var arrived = item.Situation.Lines.FirstOrDefault(line => line.HasArrived);
        var since = arrived is null ? (DateOnly?)null : Memory.UnreceivedSince ?? item.Today;
        var isOverdue = item.Today >= since?.AddDays(ReceiptDays);
        if (isOverdue && !Memory.WasReceiptChased && arrived is not null)
        {
            Alerts.Add((AlertKinds.ReceiptMissing, Reasons.MissingReceipt(item.Sku, arrived)));
        }

        Memory = Memory with { UnreceivedSince = since, WasReceiptChased = isOverdue };
    }
}
