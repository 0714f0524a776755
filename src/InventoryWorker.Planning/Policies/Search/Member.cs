using InventoryWorker.Planning.Costing;

namespace InventoryWorker.Planning.Policies.Search;

/// <summary>What one item would cost alone, and in a group on any base cycle, in one pass.</summary>
internal sealed class Member
{
    // An exhaustive pass tries every multiple of a base, up to this many.
    private const int MostMultiples = 400;

    private readonly ItemSearch _search;
    private readonly Pass _pass;
    private readonly double _orderCost;
    private readonly bool _multiples;
    private readonly List<(double Days, double Value)> _valleys = [];

    /// <param name="search">The item in this pass.</param>
    /// <param name="pass">The pass.</param>
    /// <param name="supplier">Its supplier.</param>
    /// <param name="imposed">True when the item must share one cycle with the rest, whatever that costs it.</param>
    public Member(ItemSearch search, Pass pass, Supplier supplier, bool imposed)
    {
        var model = search.Item.Model;
        (_search, _pass) = (search, pass);
        _orderCost = supplier.JointFactor * model.OwnOrderCost;
        _multiples = !imposed && model.Options.Multiples;

        // Where no item's costs can set the common cycle, the assumed lot does.
        Range = search.Item.Range(periodic: true, imposed && !supplier.AssumesEveryLot);
        if (!imposed && !Range.IsEmpty && search.IsSettled(Range))
        {
            Range = Range with { Least = Range.Most };
        }

        if (!imposed)
        {
            Alone = search.Alone(supplier.OrderCost + model.OwnOrderCost);
            search.Best(periodic: true, Range, _orderCost, Alone.Value(pass.Prices), _valleys);
        }

        AloneValue = Alone.Value(pass.Prices);
    }

    public CycleRange Range { get; }

    public Choice Alone { get; }

    public double AloneValue { get; }

    public SearchItem Item => _search.Item;

    /// <summary>Joining every order of the group.</summary>
    public Choice EveryTime(double baseDays) => Join(baseDays, 1);

    public double EveryTimeValue(double baseDays) => EveryTime(baseDays).Value(_pass.Prices);

    /// <summary>A cheap lower bound on <see cref="EveryTimeValue"/>.</summary>
    public double LeastEveryTimeValue(double baseDays) =>
        Range.Holds(baseDays) ? _search.LeastValue(periodic: true, baseDays, baseDays, _orderCost) : 0;

    /// <summary>Joining every k-th order.</summary>
    public Choice Join(double baseDays, double multiple) =>
        Range.Holds(multiple * baseDays) ? _search.At(periodic: true, multiple * baseDays, _orderCost) with { BaseDays = baseDays } : default;

    /// <summary>The best k above 1, if the item can skip orders to any gain.</summary>
    public (double Multiple, double Value) BestSkipping(double baseDays)
    {
        var best = (Multiple: 0.0, Value: double.PositiveInfinity);
        if (!_multiples)
        {
            return best;
        }

        if (_pass.Precision == Precision.Exhaustive && Range.Step > 0)
        {
            var first = Math.Max(Math.Ceiling(Range.Least / baseDays), 2);
            for (var k = first; k < first + MostMultiples && k * baseDays <= Range.Most; k++)
            {
                if (_search.LeastValue(periodic: true, k * baseDays, k * baseDays, _orderCost) < Math.Min(best.Value, AloneValue))
                {
                    Try(baseDays, k, ref best);
                }
            }
        }

        foreach (var (days, value) in _valleys)
        {
            if (days > baseDays && value < Math.Min(best.Value, AloneValue))
            {
                var below = Math.Floor(days / baseDays * (1 + 1e-12));
                Try(baseDays, below, ref best);
                if (below * baseDays < days)
                {
                    Try(baseDays, below + 1, ref best);
                }
            }
        }

        return best;
    }

    /// <summary>The lowest valley at this cycle or a longer one.</summary>
    public double LowestFrom(double days)
    {
        var lowest = double.PositiveInfinity;
        foreach (var valley in _valleys)
        {
            lowest = Grid.AtMost(days, valley.Days) ? Math.Min(lowest, valley.Value) : lowest;
        }

        return lowest;
    }

    /// <summary>The cycles at which this item's cost turns or jumps, which a fractional base must be able to hit.</summary>
    public IEnumerable<double> Corners()
    {
        var model = Item.Model;
        var blocks = Enumerable.Range(1, model.Price.BonusBlock > 0 ? 64 : 0).Select(count => count * model.Price.BonusBlock);
        var edges = model.Price.TierEdges.Concat(blocks).Select(lot => lot / model.UnitsPerDay);
        return Range.IsEmpty ? [] : edges.Where(Range.Holds).Append(Range.Least).Append(Range.Most);
    }

    private void Try(double baseDays, double multiple, ref (double Multiple, double Value) best)
    {
        if (multiple > 1 && Join(baseDays, multiple).Value(_pass.Prices) is var value && value < best.Value)
        {
            best = (multiple, value);
        }
    }
}
