using InventoryWorker.Contracts;
using InventoryWorker.Planning;
using InventoryWorker.Planning.Ordering;
using InventoryWorker.Storage;
using InventoryWorker.Telemetry;

namespace InventoryWorker.Recommendations;

/// <summary>
/// Loads what the ordering rule needs for some items of a locked location, runs it, and saves its decisions with their messages.
/// </summary>
internal sealed class OrderCheck(Transaction transaction, LocationState location, PlanningSettings settings, DateTimeOffset now)
{
    /// <summary>The most by which another replica's clock is believed to be ahead.</summary>
    private static readonly TimeSpan MostSkew = TimeSpan.FromMinutes(10);

    private readonly Dictionary<string, ItemState> loaded = [];
    private readonly Dictionary<string, ItemState> checking = [];
    private readonly HashSet<string> completeSuppliers = [];

    /// <param name="items">Already loaded, and perhaps changed. Their details are saved here, checked or not.</param>
    /// <param name="causes">The new events that are answers from purchasing, or that carry a trace.</param>
    public async Task RunAsync(
        IEnumerable<ItemState> items, Func<ItemState, bool> needsCheck, IReadOnlyList<(InventoryEvent Event, string? TraceParent)> causes)
    {
        foreach (var item in items)
        {
            loaded.Add(item.Sku, item);
        }

        Include(loaded.Values.Where(needsCheck).ToList());
        var answers = causes.Column(cause => cause.Event);
        var rejected = await transaction.ReadRecommendationsAsync(
            location.Id, answers.OfType<RecommendationRejected>().Column(r => r.RecommendationId));
        Include(await transaction.LoadItemsAsync(location.Id, rejected.SelectMany(r => r.Message.Lines).Column(line => line.Sku)));

        if (checking.Count > 0)
        {
            var result = await DecideAsync(answers);
            while (result.SuppliersToLoad.Except(completeSuppliers).ToArray() is { Length: > 0 } suppliers)
            {
                completeSuppliers.UnionWith(suppliers);
                Include(await transaction.LoadItemsOfSuppliersAsync(location.Id, suppliers));
                Include(loaded.Values.Where(item => suppliers.Contains(item.Supplier)).ToList());
                result = await DecideAsync(answers);
            }

            await SaveAsync(result, causes);
        }

        await transaction.SaveDetailsAsync(loaded.Values);
    }

    /// <summary>An item that was loaded before keeps that copy, which holds this batch's changes.</summary>
    private void Include(List<ItemState> items)
    {
        foreach (var item in items)
        {
            loaded.TryAdd(item.Sku, item);
            checking.TryAdd(item.Sku, loaded[item.Sku]);
        }
    }

    private async Task<OrderReviewResult> DecideAsync(InventoryEvent[] answers)
    {
        var names = checking.Values.Select(item => item.Supplier).Where(name => name.Length > 0).Distinct().ToArray();

        // A take-up may name a recommendation that its item has left, and must still keep the item from returning to it.
        var ids = checking.Values.Select(item => item.RecommendationId)
            .Union(answers.OfType<OrderUpdated>().Select(order => order.RecommendationId)).OfType<string>().ToArray();
        var open = await transaction.ReadRecommendationsAsync(location.Id, ids, names, location.DayAt(now));

        // A replica that is still in yesterday would withdraw a line whose hold ended at midnight, and it would return under a new id.
        var today = location.DayAt(open.Select(r => r.Message.OccurredAt).Where(at => at < now + MostSkew).Append(now).Max());
        var zone = location.Zone;
        var suppliers = (await transaction.ReadSuppliersAsync(location.Id, [.. names.Union(open.Select(r => r.Message.Supplier ?? ""))]))
            .ToDictionary(supplier => supplier.Terms.Supplier);
        var policies = (await transaction.QueryAsync(
            "select item_id, policy from policies where item_id = any($1)",
            [checking.Values.Column(item => item.Id)],
            row => (row.GetInt64(0), row.Json<PolicyRecommended>(1)))).ToDictionary();
        var takenUp = answers.OfType<OrderUpdated>().Where(order => order.RecommendationId is not null).ToLookup(order => order.Sku);

        var situations = checking.Values.Column(item => new ItemSituation(
            item.Terms,
            policies.GetValueOrDefault(item.Id),
            AwaitsPolicy: Math.Max(item.TermsVersion, item.HistoryVersion) > location.PlannedVersion
                || suppliers.GetValueOrDefault(item.Supplier)?.TermsVersion > location.PlannedVersion,
            item.Ledger.OnHand,
            item.OpenLines,
            item.Memory,
            item.NewsOn(today, zone),
            [.. takenUp[item.Sku]]));
        return OrderReview.Run(new OrderReviewInput(
            location.Terms,
            suppliers.ToDictionary(pair => pair.Key, pair => pair.Value.Terms),
            situations,
            open,
            [.. answers.OfType<RecommendationRejected>()],
            today,
            settings,
            _ => Guid.CreateVersion7(now).ToString())
        { CompleteSuppliers = completeSuppliers });
    }

    private async Task SaveAsync(OrderReviewResult result, IReadOnlyList<(InventoryEvent Event, string? TraceParent)> causes)
    {
        foreach (var (item, outcome) in checking.Values.Zip(result.Items))
        {
            item.SetOutcome(outcome);
        }

        var messages = result.Messages.Column(message => message.Stamped(location.Name, now));
        var sent = messages.OfType<OrderRecommended>().ToLookup(order => order.RecommendationId);
        var saved = result.Saved.Column(
            r => sent[r.Message.RecommendationId].LastOrDefault() is { } stamped ? r with { Message = stamped } : r);
        await transaction.SaveRecommendationsAsync(location.Id, saved, result.Closed);
        await transaction.PublishAsync(messages, message => OrderTrace.ParentOf(message, causes));
    }
}
