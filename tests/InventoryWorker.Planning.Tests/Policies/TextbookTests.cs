using InventoryWorker.Contracts;
using InventoryWorker.Planning.Costing;
using static InventoryWorker.Planning.Tests.Policies.Problems;

namespace InventoryWorker.Planning.Tests.Policies;

/// <summary>
/// Figures from the tests of stockpyl (Larry Snyder, MIT licence), which credits them to Snyder and Shen, Fundamentals of Supply Chain
/// Theory, 2nd ed.; Silver (1976); and Silver, Pyke and Peterson (1998). Joint optima were found by enumerating the multiples.
/// </summary>
public sealed class TextbookTests
{
    // Annual costs are published in cents, part by part.
    private const double Cents = 0.02;

    private static readonly ModelOptions Unrounded = new() { WholeDays = false, FineStep = 1e-12 };

    [Theory]
    [InlineData(8, 0.225, 1300, 304.04678003, 68.41052551)]
    [InlineData(2250, 275, 182500, 1728.10984499, 475230.20737323)]
    public void Certain_demand_orders_the_economic_quantity(double orderCost, double holding, double demand, double lot, double cost)
    {
        var policy = (Item() with { OrderCost = (decimal)orderCost, HoldingCostPerYear = (decimal)holding })
            .With(Yearly(demand, 0), 0).Solve();

        Near(lot, policy.LotSize, 1e-4);
        Near(cost, policy.AnnualCost?.Total, Cents);
    }

    [Theory]
    [InlineData(PriceBreakKind.AllUnits, 800, 978.6)]
    [InlineData(PriceBreakKind.Incremental, 304.04678003, 1043.41052551)]
    public void Examples_3_6_and_3_7_take_or_leave_the_discount(PriceBreakKind kind, double lot, double cost)
    {
        var terms = Item() with { OrderCost = 8, HoldingRate = 0.3m, Price = 0.75m, PriceBreaks = Tiers(kind, (400, 0.72m), (800, 0.68m)) };

        var policy = terms.With(Yearly(1300, 0), 0).Solve();

        Near(lot, policy.LotSize, 1e-4);
        Near(cost, policy.AnnualCost?.Total, Cents);
    }

    [Theory]
    [InlineData(PriceBreakKind.AllUnits, 2400, 201251093.75)]
    [InlineData(PriceBreakKind.Incremental, 28553.06065428, 208678591.67992836)]
    public void Problem_3_12_reaches_the_last_tier(PriceBreakKind kind, double lot, double cost)
    {
        var terms =
            Item() with { OrderCost = 2250, HoldingRate = 0.25m, Price = 1490, PriceBreaks = Tiers(kind, (1200, 1220), (2400, 1100)) };

        var policy = terms.With(Yearly(182500, 0), 0).Solve();

        // Near its minimum a cost of 2e8 is flat to the last bit of a double over 0.002 of a unit.
        Near(lot, policy.LotSize, 5e-3);
        Near(cost, policy.AnnualCost?.Total, Cents);
    }

    [Theory]
    [InlineData(0.225, 7.5, 8, 1300, 150, 365 / 12.0, 213.97044214, 318.59018108, 95.45114022)]
    [InlineData(3.1, 45, 50, 800, 40, 4, 17.97264936, 162.12316173, 531.11893218)]
    public void Reorder_point_and_lot_match_Hadley_and_Whitin(
        double holding, double shortage, double orderCost, double mean, double sd, double leadTimeDays,
            double point, double lot, double cost)
    {
        var terms = Item() with { HoldingCostPerYear = (decimal)holding, ShortageCost = (decimal)shortage, OrderCost = (decimal)orderCost };

        var policy = terms.With(Yearly(mean, sd), leadTimeDays).Solve(Unrounded);

        Near(point, policy.ReorderPoint, 1e-4);
        Near(lot, policy.LotSize, 1e-4);
        Near(cost, policy.AnnualCost?.Total, Cents);
    }

    [Theory]
    [InlineData(10, new[] { 1.87, 5.27, 7.94, 8.19, 8.87 }, new[] { 0.2, 0.2, 0.2, 0.2, 0.2 }, new[] { 1736.0, 656, 558, 170, 142 },
        0.24555759, new[] { 1, 1, 2, 3, 3 }, 218.25158571)]
    [InlineData(40, new[] { 15.0, 15, 15, 15 }, new[] { 0.24, 0.24, 0.24, 0.24 }, new[] { 86000.0, 12500, 1400, 3000 },
        0.0761734, new[] { 1, 1, 4, 3 }, 2067.65084093)]
    [InlineData(20000, new[] { 36000.0, 46000, 34000, 38000 }, new[] { 1000.0, 900, 1200, 1000 }, new[] { 1780.0, 445, 920, 175 },
        0.24433405, new[] { 1, 2, 1, 3 }, 1028646.35970451)]
    public void Joint_ordering_finds_the_optimal_multiples(
        double shared, double[] own, double[] holding, double[] demand, double baseYears, int[] multiples, double cost)
    {
        var items = own.Select((_, i) =>
            (Item($"{i}") with { Supplier = Acme, OrderCost = (decimal)own[i], HoldingCostPerYear = (decimal)holding[i] })
                .With(Yearly(demand[i], 0), 0));
        var problem = Location(items, Supplier() with { OrderCost = (decimal)shared });

        var exact = problem.Solve(Unrounded);
        var inWholeDays = problem.Solve();

        Near(cost, exact.Summary.AnnualCost.Total, Cents);
        Assert.All(exact.Policies, (policy, i) => Near(multiples[i] * baseYears, policy.ProtectionDays / 365, 1e-6));
        Near(cost, inWholeDays.Summary.AnnualCost.Total, 2e-4 * cost);
        Assert.Equal(multiples, inWholeDays.Policies.Select(policy => policy.ReviewDays / inWholeDays.Policies[0].ReviewDays ?? 0));
        Assert.NotNull(Assert.Single(inWholeDays.Policies.Select(policy => policy.Group).Distinct()));
    }

    // The book's incremental breakpoint is the last unit at the old price; a tier's "from" is the first at the new one.
    private static PriceBreaks Tiers(PriceBreakKind kind, params (decimal From, decimal Price)[] tiers) =>
        Breaks(kind, [.. tiers.Select(tier => (tier.From + (kind == PriceBreakKind.Incremental ? 1 : 0), tier.Price))]);
}
