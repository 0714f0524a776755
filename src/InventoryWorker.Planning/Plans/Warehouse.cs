using System.Runtime.InteropServices;
using System.Text.Json;
using InventoryWorker.Contracts;
using InventoryWorker.Planning.Ledger;
using InventoryWorker.Planning.Ordering;

namespace InventoryWorker.Planning.Plans;

internal enum Admission
{
    Stored,
    Repeat,

    /// <summary>The source and id are known with other content. The first stands.</summary>
    Conflict,
}

/// <summary>The worker's decisions without its servers: events go in, in any order, and messages come out.</summary>
internal sealed class Warehouse(PlanningSettings settings)
{
    // A hash of the content is enough: were two to collide, a conflict would pass as a repeat, and neither has any effect.
    private readonly Dictionary<(string Source, string Id), int> contents = [];
    private readonly SortedDictionary<string, LocationEvents> locations = new(StringComparer.Ordinal);
    private LocationEvents? recent;

    /// <summary>An empty id says that the caller has dropped the repeats itself, which saves remembering the event.</summary>
    public Admission Add(TimedEvent timed)
    {
        var @event = timed.Event;
        if (@event.Id.Length > 0)
        {
            var content = ContentHash(timed);
            ref var known = ref CollectionsMarshal.GetValueRefOrAddDefault(contents, (@event.Source ?? "", @event.Id), out var exists);
            if (exists)
            {
                return known == content ? Admission.Repeat : Admission.Conflict;
            }

            known = content;
        }

        if (recent?.Name != @event.Location && !locations.TryGetValue(@event.Location, out recent))
        {
            locations[@event.Location] = recent = new LocationEvents(@event.Location);
        }

        recent.Add(timed);
        return Admission.Stored;
    }

    /// <summary>The day after the last demand, at one location or at any. Null when there is none.</summary>
    public DateOnly? DefaultAsOf(string? location = null) =>
        locations.Values.Where(events => location is null || events.Name == location).Max(events => events.LastDemandDay())?.AddDays(1);

    public TimeZoneInfo ZoneOf(string location) => locations.GetValueOrDefault(location)?.Zone ?? TimeZoneInfo.Utc;

    /// <summary>Each location's terms and history, without solving anything.</summary>
    public IReadOnlyList<PlanInput> Inputs(DateOnly asOf) => [.. locations.Values.Select(events => events.Read(asOf, settings).Input)];

    /// <summary>Every location's plan, by name. The same events give the same messages, ids included.</summary>
    public IReadOnlyList<WarehousePlan> Plan(DateOnly asOf, CancellationToken cancellationToken) => Plan(_ => asOf, cancellationToken);

    /// <summary>The same, with a day of its own for each location.</summary>
    public IReadOnlyList<WarehousePlan> Plan(Func<string, DateOnly> asOfLocation, CancellationToken cancellationToken)
    {
        var sent = 0;
        List<WarehousePlan> plans = [];
        foreach (var events in locations.Values)
        {
            var asOf = asOfLocation(events.Name);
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

    // Records compare their lists by reference, so the events that hold lists are hashed as text.
    private static int ContentHash(TimedEvent timed) => timed.Event is ItemUpdated or SupplierUpdated
        ? HashCode.Combine(
            timed.Form, JsonSerializer.Serialize<object>(timed.Event with { OccurredAt = timed.Event.OccurredAt.ToUniversalTime() }))
        : timed.GetHashCode();
}
