using InventoryWorker.Contracts;
using InventoryWorker.Planning;
using InventoryWorker.Planning.Ledger;
using InventoryWorker.Recommendations;
using InventoryWorker.Reoptimization;
using InventoryWorker.Storage;

namespace InventoryWorker.Intake;

/// <summary>Applies newly stored events to one locked location: terms, then stock and history, then the order check.</summary>
internal static class LocationIntake
{
    /// <summary>History older than this is being loaded. Younger history is a daily feed, which the nightly run reads.</summary>
    private const int FeedDays = 7;

    public static async Task ApplyAsync(
        Transaction transaction, LocationState before, IReadOnlyList<FreshEvent> fresh, PlanningSettings settings, DateTimeOffset now)
    {
        var events = fresh.Column(e => e.Timed);
        var bySku = events.Where(e => e.Event is ItemEvent).ToLookup(e => StoredEvent.SubjectOf(e.Event));
        var items = await transaction.LoadOrCreateItemsAsync(before.Id, bySku.Column(group => group.Key));
        var terms = new TermsUpdate(transaction, before);
        var warnings = new EventWarnings(fresh);

        await terms.MergeLocationAsync(events);
        var loading = items.FindAll(item => bySku[item.Sku].Any(
            e => e.Event is DemandRecorded { Kind: DemandKind.History } && e.Event.OccurredAt < now.AddDays(-FeedDays)));
        await terms.NoteLoadedHistoryAsync(loading);
        if (terms.Location.Zone.Id == before.Zone.Id)
        {
            await terms.MergeSuppliersAsync(events.Select(e => e.Event).OfType<SupplierUpdated>().Select(supplier => supplier.Supplier));
            await new ItemUpdate(transaction, terms, warnings).ApplyAsync(items, bySku);
        }
        else
        {
            // Every day's boundaries have moved. The rebuild reads this batch too, since it is already stored.
            await Rebuilder.RebuildAsync(transaction, terms);
            items = await transaction.LoadItemsAsync(before.Id, bySku.Column(group => group.Key));
        }

        var check = new OrderCheck(transaction, terms.Location, settings, now);
        await check.RunAsync(
            items,
            item => item.Ledger.OnHand <= item.WatchOnHand || bySku[item.Sku].Any(e => e.Event is not DemandRecorded { Quantity: >= 0 }),
            [.. fresh.Where(e => e.Timed.Event is not DemandRecorded || e.TraceParent is not null)
                .Select(e => (e.Timed.Event, e.TraceParent))]);

        var today = terms.Location.DayAt(now);
        if (terms.Location.Terms.HoldUntil > today && !(before.Terms.HoldUntil > today))
        {
            // Open recommendations go now, and not when the run that follows has ended.
            await OrderSweep.RestartAsync(transaction, terms.Location, settings, now);
        }

        warnings.Add("", await MisdirectedAnswersAsync(transaction, before, events));
        await warnings.SaveAsync(transaction, before.Name, now);
        await terms.SaveAsync();
        await QueueRunsAsync(transaction, terms, events.Column(e => e.Event), now);
        if (loading.Count > 0)
        {
            await transaction.PostponeRunForLoadAsync(before.Id);
        }
    }

    /// <summary>An answer that leaves out its location goes to the default one, where it closes nothing.</summary>
    private static async Task<List<string>> MisdirectedAnswersAsync(Transaction transaction, LocationState location, TimedEvent[] events)
    {
        var ids = events.Select(e => (e.Event as OrderUpdated)?.RecommendationId ?? (e.Event as RecommendationRejected)?.RecommendationId)
            .OfType<string>().ToArray();
        return ids.Length == 0 ? [] : await transaction.QueryAsync(
            "select distinct name from recommendations r join locations l on l.id = r.location_id where r.id = any($1) and l.id <> $2",
            [ids, location.Id],
            row => $"An answer came to {location.Name} for a recommendation of {row.GetString(0)}, which stays open. State its location.");
    }

    private static async Task QueueRunsAsync(Transaction transaction, TermsUpdate terms, InventoryEvent[] events, DateTimeOffset now)
    {
        if (events.Any(e => e is ReoptimizationRequested))
        {
            await transaction.QueueRunAsync(terms.Location.Id, RunTriggers.Requested, now);
        }

        if (terms.Changed)
        {
            await transaction.QueueRunAsync(terms.Location.Id, RunTriggers.TermsChanged, now);
        }
    }
}
