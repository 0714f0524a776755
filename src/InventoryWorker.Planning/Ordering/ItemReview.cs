using InventoryWorker.Contracts;

namespace InventoryWorker.Planning.Ordering;

/// <summary>Decides what becomes of one item's open line, and whether it needs a new one. It changes nothing else.</summary>
internal sealed partial class ItemReview
{
    // How long an answer may be overdue before stock that appears counts as the delivery, and before an empty shelf is reported.
    private const int PatienceDays = 7;

    // A receipt may follow the end of its order by a weekend.
    private const int ReceiptDays = 3;

    // Top-up lines outlive the last take-up of their order by this long.
    private const int TopUpDays = 2;

    private readonly ReviewedItem item;
    private readonly Draft? holder;
    private readonly decimal threshold;

    // Between reviews, what a periodic item still lacks because a line was bought in part or an order was cancelled.
    private decimal remainder;

    private ItemReview(ReviewedItem item, Draft? holder)
    {
        (this.item, this.holder, threshold) = (item, holder, (decimal)item.Settings.RevisionThreshold);
        Memory = item.Situation.Memory;
        Kept = holder?.LineOf(item.Sku);
        remainder = item.Situation.News.Cancelled;
    }

    public ItemMemory Memory { get; private set; }

    /// <summary>The line that stays on the recommendation that held the item, revised or not.</summary>
    public RecommendedLine? Kept { get; private set; }

    /// <summary>Why the open line ends, as a withdrawal's reason.</summary>
    public string? Ending { get; private set; }

    /// <summary>The line that ends was bought, or seems to have been.</summary>
    public bool WasBought { get; private set; }

    /// <summary>A line for another recommendation than the one that held the item.</summary>
    public RecommendedLine? Opened { get; private set; }

    public decimal? WatchOnHand { get; private set; }

    public List<(string Kind, string Message)> Alerts { get; } = [];

    public static ItemReview Run(ReviewedItem item, Draft? holder, IEnumerable<RecommendationRejected> rejections)
    {
        try
        {
            var review = new ItemReview(item, holder);
            review.ReadAnswers(rejections);
            review.Decide();
            review.Chase();
            review.ChaseReceipt();
            review.Watch();
            return review;
        }
        catch (ArithmeticException error)
        {
            var review = new ItemReview(item, holder);
            review.ReadAnswers(rejections);
            review.Fail(error.Message);
            return review;
        }
    }

    private void Decide()
    {
        if (Kept is not null && holder?.Supplier != item.Terms.Supplier)
        {
            EndUnbought(WithdrawalReasons.Superseded);
        }

        if (item.Bar(Memory) is not null || item.AwaitsPolicy)
        {
            Memory = Memory with { OwesReview = Memory.OwesReview || (remainder > 0 && item.Rule?.ReviewDays is not null) };
            return;
        }

        if (item.Rule is not { } rule || item.Situation.OnHand is null)
        {
            DropLine();
            return;
        }

        var need = rule.ReviewDays is { } interval ? PeriodicNeed(rule, interval) : ContinuousNeed(rule);
        if (need > 0 && LineSizing.Size(item, Memory, need, Reasons.Need(item, rule, need)) is { } sized)
        {
            Recommend(sized);
        }
        else if (Kept is not null && !Stands(Kept, rule))
        {
            DropLine();
        }
    }

    private decimal ContinuousNeed(OrderRule rule)
    {
        var need = rule.Need(item.Position);
        var capped = need > 0 && item.Position > Memory.Capped?.PositionBefore ? Memory.Capped : null;
        Memory = Memory with { LastReview = null, OwesReview = false, Capped = capped };

        // Money is limited per round of orders. Goods must first be sold, unless waiting for that would empty the shelf.
        var canWait = capped?.Limit != OrderLimit.Capital && item.Position > item.LeadTimeDemand + item.SafetyStock;
        var waits = capped is { IsWhole: true } && (capped.On == item.Today || canWait);
        return waits && Kept is null or { Memory.IsTopUp: true } ? 0 : need;
    }

    private decimal PeriodicNeed(OrderRule rule, int interval)
    {
        var need = rule.Need(item.Position);
        var held = Kept is { Memory.IsTopUp: false } ? Kept.Memory : null;
        var reviewedToday = Memory.LastReview?.On == item.Today;
        var isDue = ReviewDays.IsDue(item, interval, Memory);
        var wasRaisedToday = reviewedToday && rule.Trigger - Memory.LastReview?.OrderUpTo > threshold * (rule.LotSize ?? 0);

        // A review is held as its day begins, often before the morning's count or yesterday's sales have come.
        var wasTooEarly = reviewedToday && (item.Situation.News.IsShortfall || Memory.LastReview?.Need == 0) && need > BearableNeed(rule);
        if (isDue || wasRaisedToday || wasTooEarly)
        {
            Memory = Memory with { LastReview = new PastReview(item.Today, interval, rule.Trigger, need), OwesReview = false };
            return need;
        }

        if (held is null)
        {
            // A small remainder waits for the next review rather than being blown up to a pack or a minimum order.
            var rest = Math.Min(need, remainder);
            return rest * 2 >= item.Purchasable(item.Step) ? rest : 0;
        }

        // Between reviews a line is cut by stock that turns up or by other orders, and only a cancellation raises it.
        var orderedSince = Math.Max(item.OnOrder - held.OnOrder, 0);
        var isWholeNeed = orderedSince == 0 && held.Position + held.Need >= rule.Trigger;
        return reviewedToday && isWholeNeed ? need : Math.Min(need, held.Need - orderedSince + remainder);
    }

    /// <summary>A need that arises after a review and is no larger than this can wait for the next.</summary>
    private decimal BearableNeed(OrderRule rule) => Math.Max(item.SafetyStock, threshold * (rule.LotSize ?? 0));

    private void Recommend(SizedLine sized)
    {
        if (sized.Breaks is { } limit && Memory.BrokenLimit != limit)
        {
            Alerts.Add((AlertKinds.LimitInfeasible,
                $"The least that can be bought of {item.Sku}, {sized.Line.Line.Quantity.Text()}, exceeds {Reasons.Name(limit)}. "
                + "It is recommended all the same. Agree a smaller pack or minimum order, or correct the limit."));
        }

        Memory = Memory with { BrokenLimit = sized.Breaks };
        if (Kept is null)
        {
            Opened = sized.Line;
            return;
        }

        // Once part of an order is placed, its top-ups are what the supplier's minimum rests on.
        var isCovered = holder?.TakenUpOn is not null && Kept.Memory is { IsTopUp: true } or { BeforeTopUp: not null }
            && sized.Line.Line.Quantity <= Kept.Line.Quantity && item.TermsStillFit(Kept);
        if (isCovered && Kept.Memory.IsTopUp)
        {
            Kept = Kept.ToppingUp(sized.Line.Continuing(Kept));
        }
        else if (!isCovered && (Kept.Memory.IsTopUp || !item.TermsStillFit(Kept) || Matters(Kept.WithoutTopUp().Line.Quantity, sized)))
        {
            Kept = sized.Line.Continuing(Kept);
        }
    }

    private bool Matters(decimal published, SizedLine sized)
    {
        var quantity = sized.Line.Line.Quantity;
        return Math.Abs(quantity - published) > threshold * published
            || (quantity < published && sized.Caps.BrokenBy(published) is not null)
            || (quantity > published && item.Prices.Cost(quantity) < item.Prices.Cost(published));
    }

    /// <summary>Whether a line stays although the rule would not open it now.</summary>
    private bool Stands(RecommendedLine held, OrderRule rule)
    {
        if (!item.TermsStillFit(held) || item.Position - held.Memory.Position > threshold * held.Line.Quantity)
        {
            return false;
        }

        if (held.Memory.IsTopUp)
        {
            return !(holder?.TakenUpOn?.AddDays(TopUpDays) < item.Today);
        }

        // Neither a customer's return nor a reorder point that drifts down may withdraw a line that is soon due again: it may have
        // been bought already, and would come back under a new id before the answer does.
        var isSameRule = (held.Line.ReorderPoint, held.Line.OrderUpTo ?? held.Line.LotSize)
            == (rule.ReorderPoint, rule.OrderUpTo ?? rule.LotSize);
        var awaitsAnswer = isSameRule && item.Today < held.Memory.FirstOn.AddDays(PatienceDays);
        var nearlyDue = rule.IsOverride ? 0 : Math.Min(held.Line.Quantity / 2, item.DemandPerDay * PatienceDays);
        return item.Position > rule.ReorderPoint && (awaitsAnswer || item.Position <= rule.ReorderPoint + nearlyDue);
    }

    private void DropLine()
    {
        if (Kept is not null)
        {
            // From a buyer who never answers, stock that turns up after the first day may well be this line's delivery.
            WasBought = !Memory.IsAnswered && Kept.Memory.StockRise >= Kept.Memory.FirstQuantity / 2 && item.Today > Kept.Memory.FirstOn;
            (Kept, Ending) = (null, WithdrawalReasons.NoLongerNeeded);
        }
    }

    private void Watch()
    {
        var expedite = ExpediteWatch.For(item, Memory.Expedited);
        if (expedite.Alert is { } message)
        {
            Alerts.Add((AlertKinds.Expedite, message));
        }

        Memory = Memory with { Expedited = expedite.Expedited, HasFailed = false };
        decimal? orderAt = item.Rule switch
        {
            _ when item.Bar(Memory) is not null => null,
            { ReviewDays: not null } rule when Memory.LastReview?.On == item.Today => rule.Trigger - BearableNeed(rule),
            { ReviewDays: { } interval } => Memory.LastReview is null ? ReviewDays.LevelThatLasts(item, interval) : null,
            var rule => rule?.Trigger,
        };
        WatchOnHand = new[] { orderAt - item.OnOrder, expedite.WatchOnHand }.Max() is { } level
            ? Math.Clamp(Math.Round(level, 6, MidpointRounding.ToPositiveInfinity), -ItemOutcome.WatchAlways, ItemOutcome.WatchAlways)
            : null;
    }

    private void Fail(string reason)
    {
        if (!Memory.HasFailed)
        {
            Alerts.Add((AlertKinds.OrderFailed,
                $"No order can be worked out for {item.Sku}: {reason} Check its stock, terms and override."));
        }

        Memory = Memory with { HasFailed = true };
    }
}
