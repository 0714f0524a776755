using InventoryWorker.Planning.Costing;

namespace InventoryWorker.Planning.Policies.Search;

/// <summary>
/// An item's safety stock and shortage at cycles that double, worked out when first needed and interpolated between.
/// They change slowly with the cycle and cost microseconds each, while prices, which jump, cost nanoseconds and stay exact.
/// </summary>
internal sealed class CoverTable
{
    // An entry is worked out anew once the cost of stock has moved by more than this factor.
    private const double StaleFactor = 1.6;

    private readonly ItemModel item;
    private readonly bool periodic;
    private readonly double firstDays;
    private readonly Entry[] entries;

    public CoverTable(ItemModel item, bool periodic, CycleRange range)
    {
        (this.item, this.periodic, firstDays) = (item, periodic, range.Least);
        entries = new Entry[Math.ILogB(Math.Max(range.Most / range.Least, 1)) + 2];
    }

    public Cover At(double days, double spacePrice)
    {
        var ratio = Math.Max(days / firstDays, 1);
        var index = Math.Min(Math.ILogB(ratio), entries.Length - 2);
        var position = ratio / (1L << index);
        ref var low = ref Priced(index, spacePrice);
        if (position < 1 + 1e-9)
        {
            return new Cover(double.NaN, low.Safety, low.Short, low.ExtraStock, low.Orders);
        }

        // Safety stock goes with the root of the span; the rest is nearer a straight line.
        ref var high = ref Priced(index + 1, spacePrice);
        var share = position - 1;
        var rootShare = (Math.Sqrt(position) - 1) * (1 / (1.4142135623730951 - 1));
        return new Cover(
            double.NaN,
            low.Safety + (rootShare * (high.Safety - low.Safety)),
            low.Short + (share * (high.Short - low.Short)),
            low.ExtraStock + (share * (high.ExtraStock - low.ExtraStock)),
            low.Orders + (rootShare * (high.Orders - low.Orders)));
    }

    /// <summary>Drops the entries that were worked out at a price of space far from this one.</summary>
    public bool Refresh(double spacePrice)
    {
        var dropped = false;
        foreach (ref var entry in entries.AsSpan())
        {
            if (entry is { Known: true, Decay: > 0 } && entry.Dearness(spacePrice) is > StaleFactor or < 1 / StaleFactor)
            {
                (entry.Known, dropped) = (false, true);
            }
        }

        return dropped;
    }

    private ref Entry Priced(int index, double spacePrice)
    {
        ref var entry = ref entries[index];
        if (!entry.Known)
        {
            entry = Measure(firstDays * (1L << index), spacePrice);
        }
        else if (entry.Decay > 0 && entry.SpacePrice != (float)spacePrice)
        {
            // Under an exponential tail the best level moves with the logarithm of the cost of stock.
            var safety = Math.Max(entry.LeastSafety, entry.MeasuredSafety - (entry.Decay * Math.Log(entry.Dearness(spacePrice))));
            var shortage = entry.MeasuredShort * Math.Exp((entry.MeasuredSafety - safety) / entry.Decay);
            entry.ExtraStock += item.LostSales ? (float)shortage - entry.Short : 0;
            (entry.Safety, entry.Short, entry.SpacePrice) = ((float)safety, (float)shortage, (float)spacePrice);
        }

        return ref entry;
    }

    private Entry Measure(double days, double spacePrice)
    {
        var lot = item.Lot(periodic, days);
        var unitPrice = item.Price.Invoice(lot) / lot;
        var exposure = item.Exposures.For(periodic, days);
        var least = exposure.LeastLevel(item.ServiceLevel, item.FillRate);
        var level = item.CheapestLevel(exposure, least, days, unitPrice, spacePrice);
        var (_, safety, shortage, extraStock, orders) = exposure.At(level);

        var stockCost = item.StockCost(days, unitPrice, spacePrice);
        var perPrice = item.StockCost(days, 0, 1) - item.StockCost(days, 0, 0);
        var gain = (item.ShortageCost * ItemModel.DaysPerYear / days) + (item.LostSales ? item.Holding(unitPrice) : 0);
        var responds = item.WeighsShortage && perPrice > 0 && (level > least || spacePrice > 0);
        return new Entry
        {
            Known = true,
            Safety = (float)safety,
            Short = (float)shortage,
            ExtraStock = (float)extraStock,
            Orders = (float)orders,
            SpacePrice = (float)spacePrice,
            MeasuredSafety = (float)safety,
            MeasuredShort = (float)shortage,
            LeastSafety = (float)(least - exposure.Mean),
            Decay = responds ? (float)(shortage * gain / stockCost) : 0,
            FixedShare = responds ? (float)(item.SafetyCost(unitPrice) / stockCost) : 1,
            SharePerPrice = responds ? (float)(perPrice / stockCost) : 0,
        };
    }

    // Single precision: a location may hold a few million of these.
    private struct Entry
    {
        public bool Known;
        public float Safety;
        public float Short;
        public float ExtraStock;
        public float Orders;
        public float SpacePrice;
        public float MeasuredSafety;
        public float MeasuredShort;
        public float LeastSafety;

        /// <summary>The units of stock that cut the shortage by a factor of e; 0 when the level ignores the price of space.</summary>
        public float Decay;
        public float FixedShare;
        public float SharePerPrice;

        /// <summary>The cost of stock at a price of space, relative to that when the entry was measured.</summary>
        public readonly double Dearness(double spacePrice) => FixedShare + (SharePerPrice * spacePrice);
    }
}
