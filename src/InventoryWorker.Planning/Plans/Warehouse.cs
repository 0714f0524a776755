using InventoryWorker.Contracts;
using InventoryWorker.Planning.Ledger;
using InventoryWorker.Planning.Ordering;

namespace InventoryWorker.Planning.Plans;

/// <summary>The worker's decisions without its servers: events go in, in any order, and messages come out.</summary>
internal sealed class Warehouse(PlanningSettings settings)
{
    private readonly SortedDictionary<string, LocationEvents> locations = new(StringComparer.Ordinal);
    private LocationEvents? recent;

    /// <summary>The caller drops repeats.</summary>
    public void Add(TimedEvent timed)
    {
        var location = timed.Event.Location;
        if (recent?.Name != location && !locations.TryGetValue(location, out recent))
        {
            locations[location] = recent = new LocationEvents(location);
        }

        recent.Add(timed);
    }

    /// <summary>The day after the last demand at any location. Null when there is none.</summary>
    public DateOnly? DefaultAsOf() => locations.Values.Max(events => events.LastDemandDay())?.AddDays(1);

    /// <summary>Each location's terms and history, without solving anything.</summary>
    public IReadOnlyList<PlanInput> Inputs(DateOnly asOf) => [.. locations.Values.Select(events => events.Read(asOf, settings).Input)];

    /// <summary>Every location's plan, by name. The same events give the same messages, ids included.</summary>
    public IReadOnlyList<WarehousePlan> Plan(DateOnly asOf, CancellationToken cancellationToken)
    {
        var sent = 0;
        List<WarehousePlan> plans = [];
        foreach (var events in locations.Values)
        {
            var (input, stock) = events.Read(asOf, settings);
            var plan = LocationPlanner.Plan(input, cancellationToken);
            var orders = Orders(input, plan, stock, events);
            DateTimeOffset at = TimedEvent.StartOf(asOf, events.Zone);
            IEnumerable<InventoryMessage> messages =
                [.. plan.Policies.Select(policy => policy with { Revision = 1 }), .. orders, .. plan.Alerts, plan.Summary];
            var stamped = messages.Select(message => message with { Id = $"{asOf:O}-{++sent}", OccurredAt = at });
            plans.Add(new(input, plan, stock, [.. stamped]));
        }

        return plans;
    }

    private static IReadOnlyList<InventoryMessage> Orders(
        PlanInput input, LocationPlan plan, IReadOnlyList<ItemStock> stock, LocationEvents events)
    {
        var (memories, ids) = (events.Rejected(), new PlanIds(input.AsOf, events.TakenUp));
        var situations = input.Items.Select((item, i) => new ItemSituation(
            item.Terms,
            plan.Policies[i],
            AwaitsPolicy: false,
            stock[i].OnHand,
            stock[i].Lines,
            memories.GetValueOrDefault(item.Terms.Sku, ItemMemory.None),
            News: default,
            TakenUp: []));
        var review = new OrderReviewInput(input.Location, input.Suppliers, [.. situations], [], [], input.AsOf, input.Settings, ids.For);
        return OrderReview.Run(review with { CompleteSuppliers = input.Suppliers.Keys.ToHashSet() }).Messages;
    }
}
