using InventoryWorker.Contracts;
using InventoryWorker.Planning.Terms;

namespace InventoryWorker.Planning.Ordering;

/// <summary>Checks items against their policies, and opens, revises or withdraws recommendations. A second run changes nothing.</summary>
internal sealed class OrderReview
{
    // Each line that joins sends the whole recommendation again, so a long one takes no latecomers.
    private const int MaxLinesToJoin = 100;

    // Keeps a message near 1 MB.
    private const int MaxLines = 2_000;

    private readonly OrderReviewInput input;
    private readonly List<Draft> drafts;
    private readonly Dictionary<string, Draft> holders = [];
    private readonly Dictionary<string, Draft> publishedHolders;
    private readonly Dictionary<string, SupplierCalendar> calendars = [];
    private readonly List<AlertRaised> alerts = [];
    private readonly SortedSet<string> suppliersToLoad = new(StringComparer.Ordinal);

    private OrderReview(OrderReviewInput input)
    {
        this.input = input;
        drafts = [.. input.Open.OrderBy(open => open.Message.RecommendationId, StringComparer.Ordinal)
            .Select(open => new Draft(open.Message.Supplier, input.Today, open))];
        drafts.ForEach(Register);
        publishedHolders = new(holders);
    }

    public static OrderReviewResult Run(OrderReviewInput input)
    {
        var review = new OrderReview(input);
        var items = review.ReviewItems();
        var bySupplier = items.OrderBy(entry => entry.Item.Sku, StringComparer.Ordinal).ToLookup(entry => entry.Item.Terms.Supplier);
        review.PlaceNewLines(bySupplier);
        foreach (var draft in review.drafts)
        {
            review.MeetMinimum(draft, bySupplier[draft.Supplier]);
        }

        return review.suppliersToLoad.Count > 0 ? new([], [], [], [], [.. review.suppliersToLoad]) : review.Finish(items);
    }

    private List<(ReviewedItem Item, ItemReview Review)> ReviewItems()
    {
        var byId = drafts.ToDictionary(draft => draft.Id!);
        var rejections = input.Rejections.ToLookup<RecommendationRejected, string?>(rejection => rejection.RecommendationId);

        // Every take-up is noted first, so that no item's review depends on its place in the list.
        foreach (var order in input.Items.SelectMany(situation => situation.TakenUp))
        {
            byId.GetValueOrDefault(order.RecommendationId ?? "")?.Retire(order.Sku);
        }

        var items = input.Items.Select(situation =>
        {
            var item = new ReviewedItem(situation, input, CalendarOf(situation.Terms.Supplier));
            var holder = holders.GetValueOrDefault(item.Sku);
            return (Item: item, Review: ItemReview.Run(item, holder, rejections[holder?.Id]));
        }).ToList();

        foreach (var (item, review) in items.OrderBy(entry => entry.Item.Sku, StringComparer.Ordinal))
        {
            review.Alerts.ForEach(alert => Raise(alert.Kind, item.Sku, alert.Message));
            if (review.Kept is { } kept)
            {
                holders[item.Sku].Set(kept);
            }
            else if (review.Ending is { } reason && holders.Remove(item.Sku, out var holder))
            {
                holder.End(item.Sku, reason, review.WasBought);
            }
        }

        return items;
    }

    private void PlaceNewLines(ILookup<string?, (ReviewedItem Item, ItemReview Review)> bySupplier)
    {
        var open = drafts.Where(draft => draft.Supplier is not null).ToLookup(draft => draft.Supplier);
        foreach (var supplier in bySupplier)
        {
            var lines = supplier.Select(entry => entry.Review.Opened).OfType<RecommendedLine>();
            foreach (var together in lines.Chunk(supplier.Key is null ? 1 : MaxLines))
            {
                var draft = open[supplier.Key].FirstOrDefault(draft =>
                    draft.Lines.Count < MaxLinesToJoin && draft.IsGathering && together.All(held => MayJoin(draft, held.Line.Sku)));
                if (draft is null)
                {
                    drafts.Add(draft = new Draft(supplier.Key, input.Today));
                }

                Array.ForEach(together, draft.Set);
                Register(draft);
            }
        }
    }

    private void MeetMinimum(Draft draft, IEnumerable<(ReviewedItem Item, ItemReview Review)> suppliersItems)
    {
        // Top-ups stay once an order is being placed, but are not left on their own on the strength of a guess.
        if (draft.Supplier is not { } supplier || draft.IsAnswered || (draft.TakenUpOn is not null && draft.HasDueLines))
        {
            return;
        }

        var minimum = input.Suppliers.GetValueOrDefault(supplier)?.MinimumOrderValue;
        if (!draft.IsTouched && (minimum == draft.MinimumValue || !suppliersItems.Any()))
        {
            return;
        }

        var isComplete = input.CompleteSuppliers.Contains(supplier);
        foreach (var held in draft.Lines.Where(held => held.Memory.IsTopUp))
        {
            holders.Remove(held.Line.Sku);
            suppliersToLoad.UnionWith(isComplete ? [] : [supplier]);
        }

        draft.RemoveTopUps();
        var isNewMinimum = minimum != draft.MinimumValue;
        draft.MinimumValue = minimum;

        // With a line that has no price, the order's value is unknown.
        var missing = 0m;
        var isPriced = draft.Lines.All(held => held.Memory.Value is not null);
        if (draft.HasDueLines && isPriced && draft.Lines.Sum(held => held.Memory.Value) < minimum)
        {
            if (!isComplete)
            {
                suppliersToLoad.Add(supplier);
                return;
            }

            // An item that has just left another recommendation may have been bought there.
            var free = suppliersItems.Where(entry => holders.TryGetValue(entry.Item.Sku, out var holder)
                ? holder == draft
                : MayJoin(draft, entry.Item.Sku) && !entry.Review.WasBought);
            missing = SupplierMinimum.TopUp(draft, minimum.Value, free.Select(entry => (entry.Item, entry.Review.Memory)));
            Register(draft);
        }

        if (missing > 0 && !draft.IsBelowMinimum)
        {
            Raise(AlertKinds.LimitInfeasible, null,
                $"The order to {supplier} is {missing.Text()} short of its minimum order value of {minimum?.Text()}, and no item can take "
                + "more. It is recommended all the same. Add to it by hand, or reject it until more falls due.");
        }
        else if (missing == 0 && isNewMinimum && draft.HasDueLines && minimum > input.Location.Capital)
        {
            Raise(AlertKinds.LimitInfeasible, null,
                $"The minimum order value of {supplier}, {minimum?.Text()}, exceeds {Reasons.Name(OrderLimit.Capital)} by "
                + $"{(minimum - input.Location.Capital)?.Text()}. The order is recommended all the same.");
        }

        draft.IsBelowMinimum = missing > 0;
    }

    private OrderReviewResult Finish(List<(ReviewedItem Item, ItemReview Review)> items)
    {
        List<InventoryMessage> messages = [];
        List<Recommendation> saved = [];
        List<string> closed = [];
        Dictionary<Draft, string> ids = [];
        var unchanged = input.Open.ToHashSet(ReferenceEqualityComparer.Instance);

        foreach (var draft in drafts)
        {
            var (message, stored) = draft.Finish(input, CalendarOf(draft.Supplier));
            if (message is not null)
            {
                messages.Add(message);
            }

            if (stored is null)
            {
                closed.Add(draft.Id!);
                continue;
            }

            ids[draft] = stored.Message.RecommendationId;
            if (!unchanged.Contains(stored))
            {
                saved.Add(stored);
            }
        }

        var outcomes = items.Select(entry => holders.TryGetValue(entry.Item.Sku, out var holder)
            ? new ItemOutcome(entry.Review.Memory, ids[holder], ItemOutcome.WatchAlways)
            : new ItemOutcome(entry.Review.Memory, null, entry.Review.WatchOnHand));
        return new([.. messages, .. alerts], saved, closed, [.. outcomes], []);
    }

    // New recommendations are published last, so only they can take an item from another without both showing it for a moment.
    private bool MayJoin(Draft draft, string sku) =>
        draft.Admits(sku) && (draft.Id is null || publishedHolders.GetValueOrDefault(sku, draft) == draft);

    private void Register(Draft draft)
    {
        foreach (var held in draft.Lines)
        {
            holders[held.Line.Sku] = draft;
        }
    }

    private SupplierCalendar CalendarOf(string? supplier)
    {
        if (!calendars.TryGetValue(supplier ?? "", out var calendar))
        {
            calendars[supplier ?? ""] = calendar = SupplierCalendar.For(input.Suppliers.GetValueOrDefault(supplier ?? ""));
        }

        return calendar;
    }

    private void Raise(string kind, string? sku, string message) =>
        alerts.Add(new AlertRaised { Location = input.Location.Location, Kind = kind, Sku = sku, Message = message });
}
