using InventoryWorker.Contracts;
using InventoryWorker.Planning.Demand;
using InventoryWorker.Planning.Policies;
using InventoryWorker.Planning.Terms;

namespace InventoryWorker.Planning.Plans;

/// <summary>From history and terms to policies: the one path that the worker and `plan` share.</summary>
internal static class LocationPlanner
{
    private const string LeadTimeField = "leadTimeDays";

    /// <summary>The order of the items changes no figure.</summary>
    public static LocationPlan Plan(PlanInput input, CancellationToken cancellationToken)
    {
        var items = input.Items;
        var histories = items.Select(item => new ItemDemand(item.Terms, item.DemandLog, item.StockOuts));
        var demand = DemandEstimator.Estimate([.. histories], input.AsOf, input.Settings, cancellationToken);

        var calendars = input.Suppliers.ToDictionary(supplier => supplier.Key, supplier => SupplierCalendar.For(supplier.Value));
        var bySku = Enumerable.Range(0, items.Count).OrderBy(i => items[i].Terms.Sku, StringComparer.Ordinal).ToArray();
        var problems = Array.ConvertAll(bySku, i => Problem(items[i], demand.Items[i].Process, input, calendars));
        var problem = new LocationProblem(input.Location, input.Suppliers, problems, input.AsOf, input.Settings);
        var solution = PolicySolver.Solve(problem, cancellationToken);

        var policies = new PolicyRecommended[items.Count];
        foreach (var (i, solved) in bySku.Zip(solution.Policies))
        {
            policies[i] = Complete(solved, items[i], demand.Items[i], input);
        }

        var location = input.Location.Location;
        var failed = policies.Count(policy => policy.Status == PolicyStatus.Failed);
        var summary = solution.Summary with { Location = location, Failed = failed };
        var alerts = solution.Alerts.Concat(StaleFeed(demand)).Select(alert => alert with { Location = location });
        return new(policies, demand, summary, [.. alerts]) { Problem = problem };
    }

    /// <summary>One item as the solver sees it, with its lead time in calendar days.</summary>
    public static ItemProblem Problem(PlanItem item, IDemandProcess? demand, PlanInput input) => Problem(item, demand, input, []);

    private static ItemProblem Problem(
        PlanItem item, IDemandProcess? demand, PlanInput input, Dictionary<string, SupplierCalendar> calendars)
    {
        var supplier = SupplierOf(item, input);
        var calendar = calendars.GetValueOrDefault(item.Terms.Supplier ?? "") ?? SupplierCalendar.For(supplier);
        var leadTimeDays = SupplierCalendar.StatedLeadTime(item.Terms, supplier) ?? input.Settings.LeadTimeDays;
        return new(
            Contradictions.Reconcile(item.Terms, []),
            demand,
            calendar.PlanningDays(input.AsOf, leadTimeDays),
            (double)(item.Terms.LeadTimeSdDays ?? 0) * calendar.Stretch,
            item.Previous?.ReviewDays);
    }

    private static SupplierUpdated? SupplierOf(PlanItem item, PlanInput input) =>
        item.Terms.Supplier is { } name ? input.Suppliers.GetValueOrDefault(name) : null;

    private static PolicyRecommended Complete(PolicyRecommended solved, PlanItem item, DemandEstimate estimate, PlanInput input)
    {
        // The solver saw no demand for an item whose estimate failed, and took that for a lack of history.
        var isUnestimated = estimate.Failure is not null && solved.Status == PolicyStatus.NoHistory;
        List<string> warnings = estimate.Failure is { } failure ? [failure] : [];
        warnings.AddRange(isUnestimated ? [] : solved.Warnings);
        warnings.AddRange(estimate.Warnings);
        Contradictions.Reconcile(item.Terms, warnings);

        var assumesLeadTime = solved.Status == PolicyStatus.Ok
            && SupplierCalendar.StatedLeadTime(item.Terms, SupplierOf(item, input)) is null;
        var policy = solved with
        {
            Location = input.Location.Location,
            Status = isUnestimated ? PolicyStatus.Failed : solved.Status,
            Demand = estimate.Summary is { } summary ? summary with { WholeUnits = estimate.Process?.WholeUnits ?? false } : null,
            Assumed = assumesLeadTime ? [LeadTimeField, .. solved.Assumed] : solved.Assumed,
            Warnings = warnings,
        };
        return policy.Status == PolicyStatus.Failed && item.Previous is { ReorderPoint: not null } or { OrderUpTo: not null }
            ? item.Previous with { AsOf = input.AsOf, Status = PolicyStatus.Failed, Warnings = warnings }
            : policy;
    }

    private static IEnumerable<AlertRaised> StaleFeed(LocationDemand demand)
    {
        if (demand.SilentSince is { } since)
        {
            yield return new AlertRaised
            {
                Kind = AlertKinds.StaleFeed,
                Message = $"No demand is recorded from {since:O} on. Those days count as missing, not as zero. Check the sales feed.",
            };
        }
    }
}
