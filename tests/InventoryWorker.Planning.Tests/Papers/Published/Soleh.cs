using InventoryWorker.Planning.Distributions;

namespace InventoryWorker.Planning.Tests.Papers.Published;

/// <summary>One spare part with all-units prices under inflation. Lots, reorder points and cycles are as printed.</summary>
internal sealed record Soleh(
    double OrderCost,
    double Holding,
    double Shortage,
    double InflationPerYear,
    decimal[] AllUnitsPrices,
    decimal[] PriceFrom,
    Soleh.Example ExampleA,
    Soleh.Example ExampleB) : IPublishedMethod
{
    private GammaDistribution LeadTimeDemand => new(ExampleA.GammaShape, ExampleA.GammaScale);

    public IEnumerable<(string Name, double Value)> Figures()
    {
        var printedOrders = Math.Truncate(100 * Orders(0.14)) / 100;
        return
        [
            ("A R", Math.Ceiling(LeadTimeDemand.LevelForTail(Holding / Shortage))),
            ("B z", new NormalDistribution(0, 1).LevelForTail(ExampleB.MaxStockoutProbability)),
            ("orders factor at T=0.14", Orders(0.14)),
            ("orders factor at T=0.2", Orders(0.2)),
            .. Table2("no inflation", orders: 7),
            .. Table2("inflation", printedOrders),
            ("T3 Q=80", printedOrders * CycleCosts(lot: 80, reorderPoint: 2).Sum(cost => cost.Value)),
        ];
    }

    // The year's orders, each weighted by the price level when it is placed.
    private double Orders(double cycleYears) => (Math.Exp(InflationPerYear) - 1) / (Math.Exp(InflationPerYear * cycleYears) - 1);

    private (string, double)[] Table2(string column, double orders)
    {
        var costs = CycleCosts(lot: 78, reorderPoint: 4);
        return
        [
            .. costs.Select(cost => ($"T2 {column} {cost.Name}", orders * cost.Value)),
            ($"T2 {column} total", orders * costs.Sum(cost => cost.Value)),
        ];
    }

    // The paper charges a whole year's holding in every cycle.
    private (string Name, double Value)[] CycleCosts(int lot, int reorderPoint) =>
    [
        ("purchase", (double)Terms.AllUnits(AllUnitsPrices[0], PriceFrom.Zip(AllUnitsPrices).Skip(1)).Cost(lot)),
        ("ordering", OrderCost),
        ("holding", Holding * ((lot / 2.0) + reorderPoint - LeadTimeDemand.Mean)),
        ("shortage", Shortage * LeadTimeDemand.Loss(reorderPoint)),
    ];

    internal sealed record Example(double GammaShape, double GammaScale, double MaxStockoutProbability = 0);
}
