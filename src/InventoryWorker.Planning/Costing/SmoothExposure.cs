using InventoryWorker.Planning.Distributions;

namespace InventoryWorker.Planning.Costing;

/// <summary>
/// The papers' model (Hadley and Whitin, 1963): the position meets the level exactly, and holding is charged on net stock.
/// </summary>
internal sealed class SmoothExposure(IDistribution demand, double unitsPerCycle, double lot, double levelStep, bool lostSales) : Exposure
{
    public override double Mean => demand.Mean;

    public override double LeastLevel(double serviceLevel, double fillRate)
    {
        var level = serviceLevel > 0 ? Math.Max(Mean, demand.LevelForTail(1 - serviceLevel)) : Mean;
        level = Grid.Up(level, levelStep);
        return fillRate > 0
            ? LevelSearch.Smallest(demand.Loss, (1 - fillRate) * unitsPerCycle, level, level, Math.Sqrt(demand.Variance), levelStep)
            : level;
    }

    public override double CheapestLevel(double least, double stockCost, double holdingCost, double shortCost)
    {
        var gain = shortCost + (lostSales ? holdingCost : 0);
        if (stockCost >= gain)
        {
            return least;
        }

        var level = demand.LevelForTail(Math.Max(stockCost / gain, SmallestChance));
        var below = Grid.Down(level, levelStep);
        var above = Grid.Up(level, levelStep);
        var roundsDown = above > below && levelStep >= 1
            ? gain * (demand.Loss(below) - demand.Loss(above)) <= stockCost * levelStep
            : above == below;
        return Math.Max(least, roundsDown ? below : above);
    }

    public override Cover At(double level)
    {
        var shortage = demand.Loss(level);
        return new Cover(level, level - Mean, shortage, lostSales ? shortage : 0, Math.Min(unitsPerCycle / lot, 1));
    }

    // Rounding must not turn a level that equals certain demand into a certain stock-out.
    public override double StockOutChance(double level) => demand.Tail(level + (Math.Abs(level) * 1e-11));
}
