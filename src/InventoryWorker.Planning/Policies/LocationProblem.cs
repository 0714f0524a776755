using InventoryWorker.Contracts;
using InventoryWorker.Planning.Demand;

namespace InventoryWorker.Planning.Policies;

/// <summary>One item to find a policy for.</summary>
/// <param name="Terms">Its merged terms.</param>
/// <param name="Demand">Null when it has neither history nor a stated law.</param>
/// <param name="LeadTimeDays">In calendar days, with the supplier's lead time and the default already applied.</param>
/// <param name="LeadTimeSdDays">In calendar days.</param>
/// <param name="PreviousReviewDays">The interval in force, which is kept unless a change is worth making.</param>
internal sealed record ItemProblem(
    ItemUpdated Terms, IDemandProcess? Demand, double LeadTimeDays, double LeadTimeSdDays, int? PreviousReviewDays);

/// <summary>The items of one location, with the suppliers and limits that they share.</summary>
internal sealed record LocationProblem(
    LocationUpdated Location,
    IReadOnlyDictionary<string, SupplierUpdated> Suppliers,
    IReadOnlyList<ItemProblem> Items,
    DateOnly AsOf,
    PlanningSettings Settings);

/// <summary>A policy for each item, in the problem's order. Id, OccurredAt, Revision and Demand are left for the caller.</summary>
internal sealed record LocationSolution(
    IReadOnlyList<PolicyRecommended> Policies, PlanCompleted Summary, IReadOnlyList<AlertRaised> Alerts);
