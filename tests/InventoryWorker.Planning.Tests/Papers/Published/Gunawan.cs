using InventoryWorker.Planning.Distributions;

namespace InventoryWorker.Planning.Tests.Papers.Published;

/// <summary>Three items with discounts and expiry, under space and capital limits. Time is in years; z and N are as printed.</summary>
internal sealed record Gunawan(
    double LeadTimeYears,
    double GoodFraction,
    double Warehouse,
    double Capital,
    Dictionary<int, double> OrderCostByGroupSize,
    Gunawan.Product[] Items) : IPublishedMethod
{
    private double JointCycle => Cycle(Items, item => item.Price);

    private double JointCost => Cost(Items, JointCycle);

    public IEnumerable<(string Name, double Value)> Figures() => [.. ItemFigures(), .. Groupings(), .. Sensitivity()];

    private IEnumerable<(string, double)> ItemFigures()
    {
        var standard = new NormalDistribution(0, 1);
        foreach (var item in Items)
        {
            yield return ($"T2 {item.Name} z", standard.LevelForTail(item.Alpha));
            yield return ($"T2 {item.Name} f(z)", Math.Exp(standard.LogDensity(item.Z)));
            yield return ($"T2 {item.Name} psi(z)", standard.Loss(item.Z));
            yield return ($"T4 {item.Name} ss", Math.Round(SafetyStock(item)));
            yield return ($"T5 {item.Name} Q", JointLot(item));
            yield return ($"T6 {item.Name} T", CycleOfJointLots([item]));
            yield return ($"T6 {item.Name} cost", CostOfJointLots([item]));
        }
    }

    // The paper optimises only the joint order, and costs every other grouping at the same lots.
    private IEnumerable<(string, double)> Groupings()
    {
        yield return ("T5 T", JointCycle);
        yield return ("T5 total", JointCost);
        yield return ("T6 total", Items.Sum(item => CostOfJointLots([item])));
        yield return ("text individual, limits applied per item, total", Items.Sum(CostWithTheLimitsToItself));
        foreach (var (table, alone) in new[] { ("T7", Items[2]), ("T8", Items[0]), ("T9", Items[1]) })
        {
            var pair = Array.FindAll(Items, item => item != alone);
            yield return ($"{table} pair T", CycleOfJointLots(pair));
            yield return ($"{table} pair cost", CostOfJointLots(pair));
            yield return ($"{table} total", CostOfJointLots(pair) + CostOfJointLots([alone]));
        }
    }

    private IEnumerable<(string, double)> Sensitivity()
    {
        yield return ("T10 base holding cost", Items.Sum(item => Holding(item, JointCycle)));
        yield return ("T11 joint total at C=25", WithJointOrderCost(25).JointCost);
        yield return ("T11 joint total at C=29", WithJointOrderCost(29).JointCost);
        foreach (var percent in new[] { -50, -20, -10, 10, 20, 50 })
        {
            var factor = 1 + (percent / 100.0);
            (string, Gunawan)[] variants =
            [
                ("C", WithJointOrderCost(OrderCostByGroupSize[Items.Length] * factor)),
                ("W", this with { Warehouse = Warehouse * factor }),
                ("M", this with { Capital = Capital * factor }),
                ("theta", this with { GoodFraction = GoodFraction * factor }),
                ("holding", this with { Items = [.. Items.Select(item => item with { Holding = item.Holding * factor })] }),
            ];
            foreach (var (input, variant) in variants)
            {
                var row = FormattableString.Invariant($"T10 {input} {percent:+0;-0}%");
                yield return ($"{row} T", variant.JointCycle);
                yield return ($"{row} total", variant.JointCost);
                yield return ($"{row} change %", 100 * ((variant.JointCost / JointCost) - 1));
            }
        }
    }

    private Gunawan WithJointOrderCost(double cost) => this with { OrderCostByGroupSize = new() { [Items.Length] = cost } };

    private double JointLot(Product item) => Math.Floor(item.Demand * JointCycle);

    private double CycleOfJointLots(Product[] group) => group.Sum(JointLot) / group.Sum(item => item.Demand);

    private double CostOfJointLots(Product[] group) => Cost(group, CycleOfJointLots(group));

    // The discounted lot if it is large enough to earn the discount; otherwise the lot at the list price.
    private double CostWithTheLimitsToItself(Product item)
    {
        double LotAt(double price) => Math.Floor((item.Demand * Cycle([item], _ => price)) + 1e-9);
        var lot = LotAt(item.DiscountedPrice);
        return Cost([item], (item.UnitPrice(lot) == item.DiscountedPrice ? lot : LotAt(item.Price)) / item.Demand);
    }

    private double Cycle(Product[] group, Func<Product, double> price)
    {
        var perCycle = OrderCostByGroupSize[group.Length] + group.Sum(item => item.Shortage * item.ShortPerCycle);
        var perYearOfCycle = group.Sum(item => item.Demand * ((item.Holding * HeldShare) + (item.Shortage * Expired * Expired)) / 2);
        var byWarehouse = Warehouse / group.Sum(item => item.Volume * item.Demand);
        var byCapital = Capital / group.Sum(item => price(item) * item.Demand);
        return Math.Min(Math.Sqrt(perCycle / perYearOfCycle), Math.Min(byWarehouse, byCapital));
    }

    private double Cost(Product[] group, double cycle) => (OrderCostByGroupSize[group.Length] / cycle) + group.Sum(item =>
    {
        var price = item.UnitPrice(item.Demand * cycle);
        var shortage = item.Shortage * ((item.Demand * cycle * Expired * Expired / 2) + (item.ShortPerCycle / cycle));
        var expiry = Expired * (item.Demand + SafetyStock(item)) * (price - item.Salvage);
        return (price * item.Demand) + Holding(item, cycle) + shortage + expiry;
    });

    private double Holding(Product item, double cycle) => item.Holding * ((item.Demand * cycle * HeldShare / 2) + SafetyStock(item));

    private double SafetyStock(Product item) => Terms.SafetyStock(item.Demand, item.Sd, item.Z, LeadTimeYears);

    private double Expired => 1 - GoodFraction;

    private double HeldShare => GoodFraction * (2 - GoodFraction);

    internal sealed record Product(
        string Name, double Demand, double Sd, double Volume, double Alpha, double Z, double ShortPerCycle,
        double Price, double DiscountedPrice, decimal DiscountFrom, double Salvage, double Holding, double Shortage)
    {
        public double UnitPrice(double lot) =>
            (double)Terms.AllUnits((decimal)Price, [(DiscountFrom, (decimal)DiscountedPrice)]).UnitPrice((decimal)lot);
    }
}
