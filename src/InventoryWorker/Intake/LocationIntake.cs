using InventoryWorker.Contracts;
using InventoryWorker.Planning;
using InventoryWorker.Recommendations;
using InventoryWorker.Reoptimization;
using InventoryWorker.Storage;

namespace InventoryWorker.Intake;

/// <summary>Applies newly stored events to one locked location: terms, then stock and history, then the order check.</summary>
internal static class LocationIntake
{
    public static async Task ApplyAsync(
        Transaction transaction, LocationState before, IReadOnlyList<FreshEvent> fresh, PlanningSettings settings, DateTimeOffset now)
    {
        var events = fresh.Column(e => e.Timed);
        var bySku = events.Where(e => e.Event is ItemEvent).ToLookup(e => StoredEvent.SubjectOf(e.Event));
        var items = await transaction.LoadOrCreateItemsAsync(before.Id, bySku.Column(group => group.Key));
        var terms = new TermsUpdate(transaction, before);
        var warnings = new EventWarnings(fresh);

        await terms.MergeLocationAsync(events);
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
            [.. fresh.Where(e => e.Timed.Event is not DemandRecorded || e.TraceParent is not null).Select(e => (e.Timed.Event, e.TraceParent))]);

        await warnings.SaveAsync(transaction, before.Name, now);
        await terms.SaveAsync();
        await QueueRunsAsync(transaction, terms, events.Column(e => e.Event), now);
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
        else if (events.Any(e => e is DemandRecorded { Kind: DemandKind.History }))
        {
            // An import sends terms first, and their run should not plan on half of the history.
            await transaction.PostponeRunAsync(terms.Location.Id, RunTriggers.TermsChanged);
        }
    }
}
