using InventoryWorker.Contracts;

namespace InventoryWorker.Planning.Costing;

/// <summary>What one order of an item costs, in exact decimals. Every quantity is one received, free units included.</summary>
/// <remarks>Price tiers count the units paid for. A bonus on the year's volume changes no single order.</remarks>
internal sealed class PriceSchedule
{
    private readonly decimal _listPrice;
    private readonly IReadOnlyList<PriceTier> _tiers;
    private readonly bool _incremental;
    private readonly decimal _bought;
    private readonly decimal _free;

    private PriceSchedule(ItemUpdated item)
    {
        _tiers = item.PriceBreaks?.Tiers ?? [];
        _incremental = item.PriceBreaks?.Kind == PriceBreakKind.Incremental;
        HasPrice = item.Price is not null || _tiers.Count > 0;
        _listPrice = item.Price ?? (_tiers.Count > 0 ? _tiers[0].Price : 0);
        if (item.Bonus is { BuyPacks: > 0, FreePacks: > 0, Basis: not BonusBasis.Year } bonus)
        {
            var pack = item.PackSize is > 0 ? item.PackSize.Value : 1;
            _bought = pack * bonus.BuyPacks;
            _free = pack * bonus.FreePacks;
        }
    }

    /// <summary>False when the item states no price; every cost is then zero.</summary>
    public bool HasPrice { get; }

    public static PriceSchedule For(ItemUpdated item) => new(item);

    public decimal FreeUnits(decimal received)
    {
        if (_free == 0)
        {
            return 0;
        }

        var rest = received % (_bought + _free);
        return ((received - rest) / (_bought + _free) * _free) + Math.Max(rest - _bought, 0);
    }

    /// <summary>What arrives when <paramref name="paid"/> units are paid for.</summary>
    public decimal Received(decimal paid) => _free == 0 ? paid : paid + ((paid - (paid % _bought)) / _bought * _free);

    /// <summary>The quantity, raised by any free packs that its invoice earns but that it leaves out.</summary>
    public decimal WithEarnedFreeUnits(decimal received) => Received(received - FreeUnits(received));

    /// <summary>The invoice.</summary>
    public decimal Cost(decimal received)
    {
        var paid = received - FreeUnits(received);
        var price = _listPrice;
        var surcharge = 0m;
        for (var i = 0; i < _tiers.Count; i++)
        {
            // Under incremental prices, unit number From is the first at its tier's price.
            var before = Math.Max(_tiers[i].From - 1, 0);
            if (_incremental ? paid <= before : paid < _tiers[i].From)
            {
                break;
            }

            surcharge += _incremental ? (price - _tiers[i].Price) * before : 0;
            price = _tiers[i].Price;
        }

        return (price * paid) + surcharge;
    }

    /// <summary>The average price of a unit paid for, so that the invoice is this times the quantity less its free units.</summary>
    public decimal UnitPrice(decimal received) => received > 0 ? Cost(received) / (received - FreeUnits(received)) : _listPrice;

    /// <summary>
    /// The larger quantities that may be a better buy, rising: each all-units break ahead, and the next full bonus.
    /// They are not rounded to packs.
    /// </summary>
    public IReadOnlyList<decimal> EdgesAbove(decimal received)
    {
        var edges = new SortedSet<decimal>();
        if (!_incremental)
        {
            edges.UnionWith(_tiers.Select(tier => Received(tier.From)).Where(edge => edge > received));
        }

        if (_free > 0)
        {
            edges.Add(received - (received % (_bought + _free)) + _bought + _free);
        }

        return [.. edges];
    }
}
