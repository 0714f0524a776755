using InventoryWorker.Planning.Distributions;
using InventoryWorker.Planning.Distributions.Numerics;

namespace InventoryWorker.Planning.Costing;

/// <summary>
/// The laws of demand around one look at the position: until its order arrives, until the next look's order does, and between looks.
/// </summary>
/// <param name="Before">Over the lead time.</param>
/// <param name="After">Over the lead time and one interval.</param>
/// <param name="Between">Over one interval.</param>
internal sealed record ReviewLaws(IDistribution Before, IDistribution After, IDistribution Between);

/// <summary>
/// Learnt demand, which jumps past the level. The position is looked at once an interval (a day, under continuous review), and
/// after each look it is spread evenly over a window one lot or one pack wide: the (R, nQ, T) model of Hadley and Whitin (1963).
/// </summary>
internal sealed class LumpyExposure : Exposure
{
    // A window of up to this many whole units is summed; a wider one is integrated.
    private const int MostSummedUnits = 5;

    private static readonly double[] GaussNodes = [0.046910077030668, 0.230765344947158, 0.5, 0.769234655052842, 0.953089922969332];
    private static readonly double[] GaussWeights =
        [0.118463442528095, 0.239314335249683, 0.284444444444444, 0.239314335249683, 0.118463442528095];

    private readonly IDistribution lawBefore;
    private readonly IDistribution lawAfter;
    private readonly bool periodic;
    private readonly bool lostSales;
    private readonly double window;
    private readonly double unit;
    private readonly double levelStep;
    private readonly double unitsPerCycle;
    private readonly double lot;
    private readonly double unitsPerLook;
    private readonly double spread;
    private readonly double reach;
    private readonly double ordersPerLook;
    private readonly double ordersPerCycle;
    private readonly double leftBySmallDemand;

    public LumpyExposure(ItemModel item, ReviewLaws laws, bool periodic, double unitsPerCycle, double lot, double window)
    {
        (lawBefore, lawAfter, this.periodic, lostSales) = (laws.Before, laws.After, periodic, item.LostSales);
        (this.window, levelStep, this.unitsPerCycle, this.lot) = (window, item.LevelStep, unitsPerCycle, lot);
        unit = item.Demand.WholeUnits ? item.LevelStep : 0;
        unitsPerLook = lawAfter.Mean - lawBefore.Mean;
        spread = Math.Sqrt(lawAfter.Variance);
        reach = (3.5 * spread) + (4 * lawAfter.Variance / lawAfter.Mean);

        // With d the demand between looks and W the window: orders per look are E[min(d, W)] / W.
        var between = laws.Between;
        var taken = window > 0 ? between.Mean - between.Loss(window) : 0;
        ordersPerLook = Math.Clamp(window > 0 ? taken / window : between.Tail(0), 1e-12, 1);
        var chanceOfSmallDemand = window > unit ? 1 - between.Tail(window - unit) : 1 - ordersPerLook;
        leftBySmallDemand = chanceOfSmallDemand > 1e-9 ? Math.Clamp((window - taken) / chanceOfSmallDemand, 0, window) : 0;
        ordersPerCycle = periodic ? ordersPerLook : Math.Min(taken / between.Mean, 1);
    }

    public override double Mean => periodic ? lawAfter.Mean : lawBefore.Mean;

    public override double LeastLevel(double serviceLevel, double fillRate)
    {
        // Rounded down, so that a slow item is not made to hold a unit that no target asks for.
        var level = Grid.Down(Mean, levelStep);
        if (serviceLevel > 0)
        {
            level = LevelSearch.Smallest(StockOutChance, 1 - serviceLevel, level, Guess(1 - serviceLevel), spread, levelStep);
        }

        return fillRate > 0
            ? LevelSearch.Smallest(s => At(s).Short, (1 - fillRate) * unitsPerCycle, level, level, spread, levelStep)
            : level;
    }

    public override double CheapestLevel(double least, double stockCost, double holdingCost, double shortCost)
    {
        double Saving(double level)
        {
            var before = MeanTail(lawBefore, First(level), window);
            var after = MeanTail(lawAfter, First(level), window);
            var shortage = Math.Max(after - before, 0) * unitsPerCycle / unitsPerLook;
            return (shortCost * shortage) + (holdingCost * (lostSales ? shortage : TimeAverage(before, after)));
        }

        var target = Math.Max(stockCost, SmallestChance * (shortCost + holdingCost));
        return LevelSearch.Smallest(Saving, target, least, Guess(target / (shortCost + holdingCost)), spread, levelStep);
    }

    public override Cover At(double level)
    {
        var before = MeanLoss(lawBefore, First(level));
        var after = MeanLoss(lawAfter, First(level));
        var shortage = Math.Clamp((after - before) / unitsPerLook, 0, 1) * unitsPerCycle;

        // Average net stock is the middle of the window less the demand until the middle of the interval.
        var offset = periodic ? (window - unit + unitsPerCycle - lot) / 2 : (unit - unitsPerLook) / 2;
        var extraStock = offset + (lostSales ? shortage : TimeAverage(before, after));

        // A lost sale is never bought again, though a review that had plenty else to buy still orders.
        var spared = lostSales ? shortage / unitsPerCycle * (periodic ? 1 - ordersPerLook : 1) : 0;
        return new Cover(level, level - Mean, shortage, extraStock, ordersPerCycle * (1 - spared));
    }

    /// <remarks>
    /// The chance that a look orders and stock then runs out, over the chance that it orders. That is every stock-out by the later
    /// arrival, less those after a look that ordered nothing; the second is taken at the mean of such a look's demand.
    /// </remarks>
    public override double StockOutChance(double level)
    {
        var first = First(level);
        var idle = 1 - ordersPerLook;
        var withoutOrder = idle > 1e-9 ? idle * MeanTail(lawBefore, first, leftBySmallDemand) : 0;
        return Math.Clamp((MeanTail(lawAfter, first, window) - withoutOrder) / ordersPerLook, 0, 1);
    }

    /// <summary>The lowest position after a look.</summary>
    private double First(double level) => periodic ? level : level + unit;

    private double Guess(double tail) =>
        lawAfter.Mean - (periodic ? 0 : unitsPerLook / 2) + (StandardNormal.LevelForTail(Math.Clamp(tail, SmallestChance, 0.5)) * spread);

    /// <summary>Simpson's rule over the interval. Within a long one the risk grows geometrically, not in a line.</summary>
    private double TimeAverage(double before, double after) =>
        periodic ? (before + (4 * Math.Sqrt(before * after)) + after) / 6 : (before + after) / 2;

    private double MeanTail(IDistribution law, double first, double width)
    {
        if (width <= 1e-7 * spread || width == 0 || (width == unit && law.IsDiscrete))
        {
            return law.Tail(first);
        }

        var beyond = first + width > lawAfter.Mean + (3 * reach) && width > 2 * reach ? 0 : law.Loss(first + width);
        return Math.Max(law.Loss(first) - beyond, 0) / width;
    }

    private double MeanLoss(IDistribution law, double first)
    {
        if (window == 0)
        {
            return law.Loss(first);
        }

        var sum = 0.0;
        if (window <= MostSummedUnits * unit)
        {
            var units = Math.Max(Math.Round(window / unit), 1);
            for (var i = 0; i < units; i++)
            {
                sum += law.Loss(first + (i * unit));
            }

            return sum / units;
        }

        var span = Math.Min(window, Math.Max(law.Mean - first, 0) + reach);
        for (var i = 0; i < GaussNodes.Length; i++)
        {
            sum += GaussWeights[i] * span * law.Loss(first + (GaussNodes[i] * span));
        }

        // Loss is linear between whole units, so their sum is its integral plus half the difference of its ends.
        var ends = unit == 0 ? 0 : unit * (law.Loss(first) - (span < window ? 0 : law.Loss(first + span))) / 2;
        return (sum + ends) / window;
    }
}
