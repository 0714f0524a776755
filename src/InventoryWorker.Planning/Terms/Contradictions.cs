using InventoryWorker.Contracts;
using InventoryWorker.Planning.Ordering;

namespace InventoryWorker.Planning.Terms;

/// <summary>Each statement is valid alone, but fields from two sources may contradict each other once they are merged.</summary>
internal static class Contradictions
{
    /// <summary>Terms that can be planned with. Each choice made is added to <paramref name="warnings"/>.</summary>
    public static ItemUpdated Reconcile(ItemUpdated terms, List<string> warnings)
    {
        if (terms is { SalvagePrice: { } salvage, Price: { } price } && salvage > price)
        {
            warnings.Add($"salvagePrice {salvage.Text()} is above price {price.Text()}, which is used for both. Make their sources agree.");
            terms = terms with { SalvagePrice = price };
        }

        if (terms is { Review: ReviewKind.Continuous, ReviewDays: { } days })
        {
            warnings.Add($"reviewDays {days} is ignored, because review is continuous. Make their sources agree.");
            terms = terms with { ReviewDays = null };
        }

        if (terms is { PriceBreaks.Tiers: [var first, ..], Price: { } listed } && first.Price > listed)
        {
            warnings.Add($"The first price break, {first.Price.Text()}, is above price {listed.Text()}. Check that both are up to date.");
        }

        return terms;
    }
}
