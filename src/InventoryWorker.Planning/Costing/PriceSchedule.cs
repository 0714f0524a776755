using InventoryWorker.Contracts;

namespace InventoryWorker.Planning.Costing;

/// <summary>What one order of an item costs, in exact decimals. Every quantity is one received, free units included.</summary>
/// <remarks>Price tiers count the units paid for. A bonus on the year's volume changes no single order.</remarks>
internal sealed class PriceSchedule
{
    private readonly decimal listPrice;
    private readonly IReadOnlyList<PriceTier> tiers;
    private readonly bool incremental;
    private readonly decimal bought;
    private readonly decimal free;

    private PriceSchedule(ItemUpdated item)
    {
        tiers = item.PriceBreaks?.Tiers ?? [];
        incremental = item.PriceBreaks?.Kind == PriceBreakKind.Incremental;
        HasPrice = item.Price is not null || tiers.Count > 0;
        listPrice = item.Price ?? (tiers.Count > 0 ? tiers[0].Price : 0);
        if (item.Bonus is { BuyPacks: > 0, FreePacks: > 0, Basis: not BonusBasis.Year } bonus)
        {
            var pack = item.PackSize is > 0 ? item.PackSize.Value : 1;
            bought = pack * bonus.BuyPacks;
            free = pack * bonus.FreePacks;
        }
    }

    /// <summary>False when the item states no price; every cost is then zero.</summary>
    public bool HasPrice { get; }

    public static PriceSchedule For(ItemUpdated item) => new(item);

    public decimal FreeUnits(decimal received)
    {
        if (free == 0)
        {
            return 0;
        }

        var rest = received % (bought + free);
        return ((received - rest) / (bought + free) * free) + Math.Max(rest - bought, 0);
    }

    /// <summary>What arrives when <paramref name="paid"/> units are paid for.</summary>
    public decimal Received(decimal paid) => free == 0 ? paid : paid + ((paid - (paid % bought)) / bought * free);

    /// <summary>The quantity, raised by any free packs that its invoice earns but that it leaves out.</summary>
    public decimal WithEarnedFreeUnits(decimal received) => Received(received - FreeUnits(received));

    /// <summary>The invoice.</summary>
    public decimal Cost(decimal received)
    {
        var paid = received - FreeUnits(received);
        var price = listPrice;
        var surcharge = 0m;
        for (var i = 0; i < tiers.Count; i++)
        {
            // Under incremental prices, unit number From is the first at its tier's price.
            var before = Math.Max(tiers[i].From - 1, 0);
            if (incremental ? paid <= before : paid < tiers[i].From)
            {
                break;
            }

            surcharge += incremental ? (price - tiers[i].Price) * before : 0;
            price = tiers[i].Price;
        }

        return (price * paid) + surcharge;
    }

    /// <summary>The average price of a unit paid for, so that the invoice is this times the quantity less its free units.</summary>
    public decimal UnitPrice(decimal received) => received > 0 ? Cost(received) / (received - FreeUnits(received)) : listPrice;

    /// <summary>
    /// The larger quantities that may be a better buy, rising: each all-units break ahead, and the next full bonus.
    /// They are not rounded to packs.
    /// </summary>
    public IReadOnlyList<decimal> EdgesAbove(decimal received)
    {
        var edges = new SortedSet<decimal>();
        if (!incremental)
        {
            edges.UnionWith(tiers.Select(tier => Received(tier.From)).Where(edge => edge > received));
        }

        if (free > 0)
        {
            edges.Add(received - (received % (bought + free)) + bought + free);
        }

        return [.. edges];
    }
}
