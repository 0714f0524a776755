using InventoryWorker.Contracts;

namespace InventoryWorker.Planning.Ordering;

/// <summary>Decides what becomes of one item's open line, and whether it needs a new one. It changes nothing else.</summary>
internal sealed class ItemReview
{
    // How long an answer may be overdue before stock that appears counts as the delivery, and before an empty shelf is reported.
    private const int PatienceDays = 7;

    // Top-up lines outlive the last take-up of their order by this long.
    private const int TopUpDays = 2;

    private readonly ReviewedItem _item;
    private readonly Draft? _holder;
    private readonly decimal _threshold;

    // Between reviews, what is left of a periodic line that was bought in part.
    private decimal _remainder;

    private ItemReview(ReviewedItem item, Draft? holder)
    {
        (_item, _holder, _threshold) = (item, holder, (decimal)item.Settings.RevisionThreshold);
        Memory = item.Situation.Memory;
        Kept = holder?.LineOf(item.Sku);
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

    private void ReadAnswers(IEnumerable<RecommendationRejected> rejections)
    {
        Memory = Memory with
        {
            IsAnswered = Memory.IsAnswered || _item.Situation.TakenUp.Count > 0,
            RejectedUntil = Memory.RejectedUntil > _item.Today ? Memory.RejectedUntil : null,
        };
        if (Kept is null)
        {
            return;
        }

        var orders = _item.Situation.TakenUp.Where(order => order.RecommendationId == _holder?.Id).ToList();
        var holds = rejections.Where(rejection => rejection.Sku is null || rejection.Sku == _item.Sku).Select(rejection => rejection.HoldUntil);
        if (orders.Count > 0)
        {
            var bought = orders.GroupBy(order => order.OrderId).Where(updates => updates.All(order => order.Status != OrderStatus.Cancelled));
            EndAsBought(Kept, WithdrawalReasons.TakenUp, bought.Sum(updates => updates.Max(order => order.Quantity)));
        }
        else if (holds.Any())
        {
            // A hold that has already passed would bring the same line back at once, to be rejected again without end.
            Memory = Memory with { RejectedUntil = holds.Append(_item.Today.AddDays(1)).Max() };
            EndUnbought(WithdrawalReasons.Rejected);
        }
        else
        {
            ReadSilence(Kept);
        }

        if (Kept is not null && _item.Bar(Memory) is { } bar)
        {
            EndUnbought(bar);
        }
    }

    /// <summary>A buyer who never answers buys each id once, so a line whose goods have evidently come must make way for a new id.</summary>
    private void ReadSilence(RecommendedLine held)
    {
        // Returns and small corrections must not add up to a delivery.
        var first = held.Memory.FirstQuantity;
        if (_item.Situation.StockRise >= first / 10)
        {
            Kept = held = held with { Memory = held.Memory with { StockRise = held.Memory.StockRise + _item.Situation.StockRise } };
        }

        var daysOverdue = _item.Today.DayNumber - held.Memory.FirstExpectedOn.DayNumber;
        if (held.Memory.StockRise >= first / 2 && daysOverdue >= (Memory.IsAnswered ? PatienceDays : 0))
        {
            var isNeeded = _item.Rule?.Need(_item.Position) > 0;
            EndAsBought(held, isNeeded ? WithdrawalReasons.Superseded : WithdrawalReasons.NoLongerNeeded, held.Memory.StockRise);
        }
    }

    private void EndAsBought(RecommendedLine held, string reason, decimal bought)
    {
        var due = held.WithoutTopUp();
        var left = held.Memory.IsTopUp ? 0 : due.Line.Quantity - bought;
        _remainder = left > _threshold * due.Line.Quantity ? left : 0;
        if (due.Memory.CappedBy is { } limit && bought > 0)
        {
            Memory = Memory with { Capped = new CappedPurchase(_item.Today, limit, bought, _remainder == 0, due.Memory.Position) };
        }

        (Kept, Ending, WasBought) = (null, reason, true);
    }

    private void EndUnbought(string reason)
    {
        Memory = Memory with { OwesReview = Memory.OwesReview || (_item.Rule?.ReviewDays is not null && Kept is { Memory.IsTopUp: false }) };
        (Kept, Ending) = (null, reason);
    }

    private void Decide()
    {
        if (_item.Bar(Memory) is not null || _item.AwaitsPolicy)
        {
            Memory = Memory with { OwesReview = Memory.OwesReview || (_remainder > 0 && _item.Rule?.ReviewDays is not null) };
            return;
        }

        if (Kept is not null && _holder?.Supplier != _item.Terms.Supplier)
        {
            EndUnbought(WithdrawalReasons.Superseded);
        }

        if (_item.Rule is not { } rule || _item.Situation.OnHand is null)
        {
            DropLine();
            return;
        }

        var need = rule.ReviewDays is { } interval ? PeriodicNeed(rule, interval) : ContinuousNeed(rule);
        if (need > 0 && LineSizing.Size(_item, Memory, need, Reasons.Need(_item, rule, need)) is { } sized)
        {
            Recommend(sized);
        }
        else if (Kept is not { Memory.IsTopUp: true } || !TopUpStands(Kept))
        {
            DropLine();
        }
    }

    private decimal ContinuousNeed(OrderRule rule)
    {
        var need = rule.Need(_item.Position);
        var capped = need > 0 && _item.Position > Memory.Capped?.PositionBefore ? Memory.Capped : null;
        Memory = Memory with { LastReview = null, OwesReview = false, Capped = capped };

        // Money is limited per round of orders. Goods must first be sold, unless waiting for that would empty the shelf.
        var waits = capped is { IsWhole: true }
            && (capped.On == _item.Today || (capped.Limit != OrderLimit.Capital && _item.Position > _item.LeadTimeDemand + _item.SafetyStock));
        return waits && Kept is null or { Memory.IsTopUp: true } ? 0 : need;
    }

    private decimal PeriodicNeed(OrderRule rule, int interval)
    {
        var need = rule.Need(_item.Position);
        var held = Kept is { Memory.IsTopUp: false } ? Kept.Memory : null;
        var reviewedToday = Memory.LastReview?.On == _item.Today;
        var isDue = ReviewDays.IsDue(_item, interval, Memory);
        var wasRaisedToday = reviewedToday && rule.Trigger - Memory.LastReview?.OrderUpTo > _threshold * (rule.LotSize ?? 0);
        if (isDue || wasRaisedToday)
        {
            Memory = Memory with { LastReview = new PastReview(_item.Today, interval, rule.Trigger), OwesReview = false };
            return need;
        }

        if (held is null)
        {
            // A small remainder waits for the next review rather than being blown up to a pack or a minimum order.
            var rest = Math.Min(need, _remainder);
            return rest * 2 >= _item.Purchasable(_item.Step) ? rest : 0;
        }

        // Between reviews a line is only cut, whether by stock that turns up or by other orders.
        var orderedSince = Math.Max(_item.OnOrder - held.OnOrder, 0);
        var isWholeNeed = orderedSince == 0 && held.Position + held.Need >= rule.Trigger;
        return reviewedToday && isWholeNeed ? need : Math.Min(need, held.Need - orderedSince);
    }

    private void Recommend(SizedLine sized)
    {
        if (sized.Breaks is { } limit && Memory.BrokenLimit != limit)
        {
            Alerts.Add((AlertKinds.LimitInfeasible,
                $"The least that can be bought of {_item.Sku}, {sized.Line.Line.Quantity.Text()}, exceeds {Reasons.Name(limit)}. "
                + "It is recommended all the same. Agree a smaller pack or minimum order, or correct the limit."));
        }

        Memory = Memory with { BrokenLimit = sized.Breaks };
        if (Kept is null)
        {
            Opened = sized.Line;
            return;
        }

        // Once part of an order is placed, its top-ups are what the supplier's minimum rests on.
        var isCovered = _holder?.TakenUpOn is not null && Kept.Memory is { IsTopUp: true } or { BeforeTopUp: not null }
            && sized.Line.Line.Quantity <= Kept.Line.Quantity && _item.TermsStillFit(Kept);
        if (isCovered && Kept.Memory.IsTopUp)
        {
            Kept = Kept.ToppingUp(sized.Line.Continuing(Kept));
        }
        else if (!isCovered && (Kept.Memory.IsTopUp || !_item.TermsStillFit(Kept) || Matters(Kept.WithoutTopUp().Line.Quantity, sized)))
        {
            Kept = sized.Line.Continuing(Kept);
        }
    }

    private bool Matters(decimal published, SizedLine sized)
    {
        var quantity = sized.Line.Line.Quantity;
        return Math.Abs(quantity - published) > _threshold * published
            || (quantity < published && sized.Caps.BrokenBy(published) is not null)
            || (quantity > published && _item.Prices.Cost(quantity) < _item.Prices.Cost(published));
    }

    private bool TopUpStands(RecommendedLine held) =>
        _item.TermsStillFit(held)
        && _item.Position - held.Memory.Position <= _threshold * held.Line.Quantity
        && !(_holder?.TakenUpOn?.AddDays(TopUpDays) < _item.Today);

    private void DropLine()
    {
        if (Kept is not null)
        {
            // From a buyer who never answers, stock that turns up after the first day may well be this line's delivery.
            WasBought = !Memory.IsAnswered && Kept.Memory.StockRise >= Kept.Memory.FirstQuantity / 2 && _item.Today > Kept.Memory.FirstOn;
            (Kept, Ending) = (null, WithdrawalReasons.NoLongerNeeded);
        }
    }

    private void Chase()
    {
        if (Kept is { Memory: { IsTopUp: false, WasChased: false } held } && _item.OnHand <= 0
            && _item.Today >= held.FirstExpectedOn.AddDays(PatienceDays))
        {
            Kept = Kept with { Memory = held with { WasChased = true } };
            Alerts.Add((AlertKinds.Unanswered,
                $"{_item.Sku} is out of stock, and recommendation {_holder?.Id} has had no answer since {held.FirstOn:O}. "
                + "Send order.updated if it was bought, or recommendation.rejected to get a new one."));
        }
    }

    private void Watch()
    {
        var expedite = ExpediteWatch.For(_item, Memory.Expedited);
        if (expedite.Alert is { } message)
        {
            Alerts.Add((AlertKinds.Expedite, message));
        }

        Memory = Memory with { Expedited = expedite.Expedited, HasFailed = false };
        decimal? orderAt = _item.Rule switch
        {
            _ when _item.Bar(Memory) is not null => null,
            { ReviewDays: { } interval } => Memory.LastReview is null ? ReviewDays.LevelThatLasts(_item, interval) : null,
            var rule => rule?.Trigger,
        };
        WatchOnHand = new[] { orderAt - _item.OnOrder, expedite.WatchOnHand }.Max() is { } level
            ? Math.Clamp(Math.Round(level, 6, MidpointRounding.ToPositiveInfinity), -ItemOutcome.WatchAlways, ItemOutcome.WatchAlways)
            : null;
    }

    private void Fail(string reason)
    {
        if (!Memory.HasFailed)
        {
            Alerts.Add((AlertKinds.OrderFailed, $"No order can be worked out for {_item.Sku}: {reason} Check its stock, terms and override."));
        }

        Memory = Memory with { HasFailed = true };
    }
}
