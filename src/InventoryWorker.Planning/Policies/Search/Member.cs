using InventoryWorker.Planning.Costing;

namespace InventoryWorker.Planning.Policies.Search;

/// <summary>What one item would cost alone, and in a group on any base cycle, in one pass.</summary>
internal sealed class Member
{
    // An exhaustive pass tries every multiple of a base, up to this many.
    private const int MostMultiples = 400;

    private readonly ItemSearch search;
    private readonly Pass pass;
    private readonly double orderCost;
    private readonly bool multiples;
    private readonly List<(double Days, double Value)> valleys = [];

    /// <param name="search">The item in this pass.</param>
    /// <param name="pass">The pass.</param>
    /// <param name="supplier">Its supplier.</param>
    /// <param name="imposed">True when the item must share one cycle with the rest, whatever that costs it.</param>
    public Member(ItemSearch search, Pass pass, Supplier supplier, bool imposed)
    {
        var model = search.Item.Model;
        (this.search, this.pass) = (search, pass);
        orderCost = supplier.JointFactor * model.OwnOrderCost;
        multiples = !imposed && model.Options.Multiples;

        // Where no item's costs can set the common cycle, the assumed lot does.
        Range = search.Item.Range(periodic: true, imposed && !supplier.AssumesEveryLot);
        if (!imposed && !Range.IsEmpty && search.IsSettled(Range))
        {
            Range = Range with { Least = Range.Most };
        }

        if (!imposed)
        {
            Alone = search.Alone(supplier.OrderCost + model.OwnOrderCost);
            search.Best(periodic: true, Range, orderCost, Alone.Value(pass.Prices), valleys);
        }

        AloneValue = Alone.Value(pass.Prices);
    }

    public CycleRange Range { get; }

    public Choice Alone { get; }

    public double AloneValue { get; }

    public SearchItem Item => search.Item;

    /// <summary>Joining every order of the group.</summary>
    public Choice EveryTime(double baseDays) => Join(baseDays, 1);

    public double EveryTimeValue(double baseDays) => EveryTime(baseDays).Value(pass.Prices);

    /// <summary>A cheap lower bound on <see cref="EveryTimeValue"/>.</summary>
    public double LeastEveryTimeValue(double baseDays) =>
        Range.Holds(baseDays) ? search.LeastValue(periodic: true, baseDays, baseDays, orderCost) : 0;

    /// <summary>Joining every k-th order.</summary>
    public Choice Join(double baseDays, double multiple) =>
        Range.Holds(multiple * baseDays) ? search.At(periodic: true, multiple * baseDays, orderCost) with { BaseDays = baseDays } : default;

    /// <summary>The best k above 1, if the item can skip orders to any gain.</summary>
    public (double Multiple, double Value) BestSkipping(double baseDays)
    {
        var best = (Multiple: 0.0, Value: double.PositiveInfinity);
        if (!multiples)
        {
            return best;
        }

        if (pass.Precision == Precision.Exhaustive && Range.Step > 0)
        {
            var first = Math.Max(Math.Ceiling(Range.Least / baseDays), 2);
            for (var k = first; k < first + MostMultiples && k * baseDays <= Range.Most; k++)
            {
                if (search.LeastValue(periodic: true, k * baseDays, k * baseDays, orderCost) < Math.Min(best.Value, AloneValue))
                {
                    Try(baseDays, k, ref best);
                }
            }
        }

        foreach (var (days, value) in valleys)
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

    /// <summary>What the item saves against ordering alone on a base of 1, 2, ... days, at its best multiple of each.</summary>
    public double[] SavingsByBase()
    {
        var lastValley = valleys.Count == 0 ? 0 : valleys.Max(valley => valley.Days);
        var savings = new List<double>();
        for (var days = 1; days <= Range.Most && (days <= lastValley || savings is [.., > 0]); days++)
        {
            var hopeless = pass.Precision != Precision.Interpolated && LeastEveryTimeValue(days) >= AloneValue;
            savings.Add(hopeless ? 0 : Math.Max(AloneValue - EveryTimeValue(days), 0));
        }

        double[] best = [.. savings];
        for (var days = 1; multiples && days <= best.Length; days++)
        {
            for (var cycle = 2 * days; cycle <= best.Length; cycle += days)
            {
                best[days - 1] = Math.Max(best[days - 1], best[cycle - 1]);
            }
        }

        return best;
    }

    /// <summary>The lowest valley at this cycle or a longer one.</summary>
    public double LowestFrom(double days)
    {
        var lowest = double.PositiveInfinity;
        foreach (var valley in valleys)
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
        if (multiple > 1 && Join(baseDays, multiple).Value(pass.Prices) is var value && value < best.Value)
        {
            best = (multiple, value);
        }
    }
}
