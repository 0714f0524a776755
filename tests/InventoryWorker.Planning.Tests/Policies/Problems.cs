using InventoryWorker.Contracts;
using InventoryWorker.Planning.Costing;
using InventoryWorker.Planning.Demand;
using InventoryWorker.Planning.Distributions;
using InventoryWorker.Planning.Policies;

namespace InventoryWorker.Planning.Tests.Policies;

/// <summary>Short ways to state a problem and solve it.</summary>
internal static class Problems
{
    public const string Acme = "acme";

    public static DateOnly Today { get; } = new(2026, 3, 2);

    public static LocationUpdated Main { get; } = new() { Id = "", OccurredAt = default };

    public static SupplierUpdated Supplier(string name = Acme) => new() { Id = "", OccurredAt = default, Supplier = name };

    public static ItemUpdated Item(string sku = "A") => new() { Id = "", OccurredAt = default, Sku = sku };

    public static IDemandProcess Yearly(double mean, double sd) =>
        Stated(sd > 0 ? new NormalDistribution(mean, sd) : new ConstantDistribution(mean, false), 365);

    public static IDemandProcess Stated(IDistribution law, double overDays) => StatedProcess.From(law, overDays, DemandScaling.Independent);

    public static IDemandProcess Learnt(double meanPerDay, double variance, bool wholeUnits = true) =>
        new StationaryProcess(Moments.Match(meanPerDay, variance, wholeUnits), 1, DemandScaling.Independent, wholeUnits, isSmooth: false);

    public static ItemProblem With(this ItemUpdated terms, IDemandProcess? demand, double leadTimeDays = 7) =>
        new(terms, demand, leadTimeDays, 0, null);

    public static LocationProblem Location(IEnumerable<ItemProblem> items, params SupplierUpdated[] suppliers) =>
        new(Main, suppliers.ToDictionary(supplier => supplier.Supplier), [.. items], Today, new PlanningSettings());

    public static LocationProblem Within(this LocationProblem problem, decimal? capacity = null, decimal? capital = null) =>
        problem with { Location = problem.Location with { Capacity = capacity, Capital = capital } };

    public static LocationSolution Solve(this LocationProblem problem, ModelOptions? options = null) =>
        PolicySolver.Solve(problem, options ?? ModelOptions.Default, precision: null, CancellationToken.None);

    public static PolicyRecommended Solve(this ItemProblem item, ModelOptions? options = null) =>
        Location([item]).Solve(options).Policies[0];

    public static PriceBreaks Breaks(PriceBreakKind kind, params (decimal From, decimal Price)[] tiers) =>
        new() { Kind = kind, Tiers = [.. tiers.Select(tier => new PriceTier { From = tier.From, Price = tier.Price })] };

    public static void Near(double expected, decimal? actual, double tolerance) =>
        Assert.Equal(expected, (double)Assert.NotNull(actual), tolerance);
}
