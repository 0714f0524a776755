using InventoryWorker.Planning.Distributions;
using InventoryWorker.Planning.Distributions.Numerics;

namespace InventoryWorker.Planning.Costing;

/// <summary>The laws of demand around one look at the position: until its order arrives, until the next look's order does, and between looks.</summary>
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

    private readonly IDistribution _before;
    private readonly IDistribution _after;
    private readonly bool _periodic;
    private readonly bool _lostSales;
    private readonly double _window;
    private readonly double _unit;
    private readonly double _levelStep;
    private readonly double _unitsPerCycle;
    private readonly double _lot;
    private readonly double _unitsPerLook;
    private readonly double _spread;
    private readonly double _reach;
    private readonly double _ordersPerLook;
    private readonly double _ordersPerCycle;
    private readonly double _leftBySmallDemand;

    public LumpyExposure(ItemModel item, ReviewLaws laws, bool periodic, double unitsPerCycle, double lot, double window)
    {
        (_before, _after, _periodic, _lostSales) = (laws.Before, laws.After, periodic, item.LostSales);
        (_window, _levelStep, _unitsPerCycle, _lot) = (window, item.LevelStep, unitsPerCycle, lot);
        _unit = item.Demand.WholeUnits ? item.LevelStep : 0;
        _unitsPerLook = _after.Mean - _before.Mean;
        _spread = Math.Sqrt(_after.Variance);
        _reach = (3.5 * _spread) + (4 * _after.Variance / _after.Mean);

        // With d the demand between looks and W the window: orders per look are E[min(d, W)] / W.
        var between = laws.Between;
        var taken = window > 0 ? between.Mean - between.Loss(window) : 0;
        _ordersPerLook = Math.Clamp(window > 0 ? taken / window : between.Tail(0), 1e-12, 1);
        var chanceOfSmallDemand = window > _unit ? 1 - between.Tail(window - _unit) : 1 - _ordersPerLook;
        _leftBySmallDemand = chanceOfSmallDemand > 1e-9 ? Math.Clamp((window - taken) / chanceOfSmallDemand, 0, window) : 0;
        _ordersPerCycle = periodic ? _ordersPerLook : Math.Min(taken / between.Mean, 1);
    }

    public override double Mean => _periodic ? _after.Mean : _before.Mean;

    public override double LeastLevel(double serviceLevel, double fillRate)
    {
        // Rounded down, so that a slow item is not made to hold a unit that no target asks for.
        var level = Grid.Down(Mean, _levelStep);
        if (serviceLevel > 0)
        {
            level = LevelSearch.Smallest(StockOutChance, 1 - serviceLevel, level, Guess(1 - serviceLevel), _spread, _levelStep);
        }

        return fillRate > 0
            ? LevelSearch.Smallest(s => At(s).Short, (1 - fillRate) * _unitsPerCycle, level, level, _spread, _levelStep)
            : level;
    }

    public override double CheapestLevel(double least, double stockCost, double holdingCost, double shortCost)
    {
        double Saving(double level)
        {
            var before = MeanTail(_before, First(level), _window);
            var after = MeanTail(_after, First(level), _window);
            var shortage = Math.Max(after - before, 0) * _unitsPerCycle / _unitsPerLook;
            return (shortCost * shortage) + (holdingCost * (_lostSales ? shortage : TimeAverage(before, after)));
        }

        var target = Math.Max(stockCost, SmallestChance * (shortCost + holdingCost));
        return LevelSearch.Smallest(Saving, target, least, Guess(target / (shortCost + holdingCost)), _spread, _levelStep);
    }

    public override Cover At(double level)
    {
        var before = MeanLoss(_before, First(level));
        var after = MeanLoss(_after, First(level));
        var shortage = Math.Clamp((after - before) / _unitsPerLook, 0, 1) * _unitsPerCycle;

        // Average net stock is the middle of the window less the demand until the middle of the interval.
        var offset = _periodic ? (_window - _unit + _unitsPerCycle - _lot) / 2 : (_unit - _unitsPerLook) / 2;
        var extraStock = offset + (_lostSales ? shortage : TimeAverage(before, after));

        // A lost sale is never bought again, though a review that had plenty else to buy still orders.
        var spared = _lostSales ? shortage / _unitsPerCycle * (_periodic ? 1 - _ordersPerLook : 1) : 0;
        return new Cover(level, level - Mean, shortage, extraStock, _ordersPerCycle * (1 - spared));
    }

    /// <remarks>
    /// The chance that a look orders and stock then runs out, over the chance that it orders. That is every stock-out by the later
    /// arrival, less those after a look that ordered nothing; the second is taken at the mean of such a look's demand.
    /// </remarks>
    public override double StockOutChance(double level)
    {
        var first = First(level);
        var idle = 1 - _ordersPerLook;
        var withoutOrder = idle > 1e-9 ? idle * MeanTail(_before, first, _leftBySmallDemand) : 0;
        return Math.Clamp((MeanTail(_after, first, _window) - withoutOrder) / _ordersPerLook, 0, 1);
    }

    /// <summary>The lowest position after a look.</summary>
    private double First(double level) => _periodic ? level : level + _unit;

    private double Guess(double tail) =>
        _after.Mean - (_periodic ? 0 : _unitsPerLook / 2) + (StandardNormal.LevelForTail(Math.Clamp(tail, SmallestChance, 0.5)) * _spread);

    /// <summary>Simpson's rule over the interval. Within a long one the risk grows geometrically, not in a line.</summary>
    private double TimeAverage(double before, double after) =>
        _periodic ? (before + (4 * Math.Sqrt(before * after)) + after) / 6 : (before + after) / 2;

    private double MeanTail(IDistribution law, double first, double width)
    {
        if (width <= 1e-7 * _spread || width == 0 || (width == _unit && law.IsDiscrete))
        {
            return law.Tail(first);
        }

        var beyond = first + width > _after.Mean + (3 * _reach) && width > 2 * _reach ? 0 : law.Loss(first + width);
        return Math.Max(law.Loss(first) - beyond, 0) / width;
    }

    private double MeanLoss(IDistribution law, double first)
    {
        if (_window == 0)
        {
            return law.Loss(first);
        }

        var sum = 0.0;
        if (_window <= MostSummedUnits * _unit)
        {
            var units = Math.Max(Math.Round(_window / _unit), 1);
            for (var i = 0; i < units; i++)
            {
                sum += law.Loss(first + (i * _unit));
            }

            return sum / units;
        }

        var span = Math.Min(_window, Math.Max(law.Mean - first, 0) + _reach);
        for (var i = 0; i < GaussNodes.Length; i++)
        {
            sum += GaussWeights[i] * span * law.Loss(first + (GaussNodes[i] * span));
        }

        // Loss is linear between whole units, so their sum is its integral plus half the difference of its ends.
        var ends = _unit == 0 ? 0 : _unit * (law.Loss(first) - (span < _window ? 0 : law.Loss(first + span))) / 2;
        return (sum + ends) / _window;
    }
}
