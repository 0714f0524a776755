using InventoryWorker.Contracts;

namespace InventoryWorker.Planning.Costing;

/// <summary>The solver's copy of a <see cref="PriceSchedule"/>: in doubles, for average lots, and with any yearly bonus spread over them.</summary>
internal sealed class PriceCurve
{
    private readonly double _listPrice;
    private readonly double[] _starts;
    private readonly double[] _prices;
    private readonly bool _incremental;
    private readonly double _bought;
    private readonly double _sharePaid = 1;

    /// <param name="item">The terms.</param>
    /// <param name="unitsPerYear">What a yearly bonus is counted on.</param>
    /// <param name="wholePacksPerYear">Charges a year's last pack in full, as though its remainder were thrown away.</param>
    public PriceCurve(ItemUpdated item, double unitsPerYear, bool wholePacksPerYear)
    {
        var tiers = item.PriceBreaks?.Tiers ?? [];
        _incremental = item.PriceBreaks?.Kind == PriceBreakKind.Incremental;
        _listPrice = (double)(item.Price ?? (tiers.Count > 0 ? tiers[0].Price : 0));
        _starts = tiers.Count == 0 ? [] : [.. tiers.Select(tier => (double)(_incremental ? Math.Max(tier.From - 1, 0) : tier.From))];
        _prices = tiers.Count == 0 ? [] : [.. tiers.Select(tier => (double)tier.Price)];
        if (item.Bonus is { BuyPacks: > 0, FreePacks: > 0 } bonus)
        {
            var pack = item.PackSize is > 0 ? (double)item.PackSize.Value : 1;
            _bought = pack * bonus.BuyPacks;
            BonusBlock = _bought + (pack * bonus.FreePacks);
            if (bonus.Basis == BonusBasis.Year)
            {
                var paid = wholePacksPerYear ? Grid.Up(Paid(unitsPerYear), pack) : Paid(unitsPerYear);
                _sharePaid = unitsPerYear > 0 ? paid / unitsPerYear : 1;
                BonusBlock = 0;
            }
        }

        var lowest = _prices.Length == 0 ? _listPrice : Math.Min(_listPrice, _prices.Min());
        Lowest = lowest * _sharePaid * (BonusBlock > 0 ? _bought / BonusBlock : 1);
        TierEdges = BonusBlock > 0 ? [.. _starts.Select(Received)] : _starts;
    }

    /// <summary>No lot has a lower average price.</summary>
    public double Lowest { get; }

    /// <summary>The units received with one full bonus; 0 without a bonus per order.</summary>
    public double BonusBlock { get; }

    /// <summary>The free units at the end of each <see cref="BonusBlock"/>.</summary>
    public double BonusFree => BonusBlock > 0 ? BonusBlock - _bought : 0;

    /// <summary>The lots at which a price tier starts, rising.</summary>
    public double[] TierEdges { get; }

    /// <summary>V(Q): the money paid to receive a lot.</summary>
    public double Invoice(double lot)
    {
        var paid = Paid(lot);
        var price = _listPrice;
        var surcharge = 0.0;
        for (var i = 0; i < _starts.Length && Grid.AtMost(_starts[i], paid); i++)
        {
            surcharge += _incremental ? (price - _prices[i]) * _starts[i] : 0;
            price = _prices[i];
        }

        return ((price * paid) + surcharge) * _sharePaid;
    }

    /// <summary>The lot, raised by the free packs that its invoice earns but that it leaves out.</summary>
    public double WithEarnedFreeUnits(double lot) => BonusBlock > 0 ? Math.Max(lot, Received(Paid(lot))) : lot;

    private double Paid(double lot)
    {
        if (BonusBlock == 0)
        {
            return lot;
        }

        var full = Grid.Down(lot, BonusBlock);
        return (full / BonusBlock * _bought) + Math.Clamp(lot - full, 0, _bought);
    }

    private double Received(double paid) => paid + (Grid.Down(paid, _bought) / _bought * BonusFree);
}
