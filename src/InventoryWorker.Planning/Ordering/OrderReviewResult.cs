using InventoryWorker.Contracts;

namespace InventoryWorker.Planning.Ordering;

/// <summary>What to publish and store, all in one transaction.</summary>
/// <param name="Messages">In the order of publication, without their ids and times.</param>
/// <param name="Saved">Open recommendations that are new or changed.</param>
/// <param name="Closed">Ids of the recommendations that have ended.</param>
/// <param name="Items">In the order of the input.</param>
/// <param name="SuppliersToLoad">When there are any, discard the rest and review again with all items of these suppliers.</param>
internal sealed record OrderReviewResult(
    IReadOnlyList<InventoryMessage> Messages,
    IReadOnlyList<Recommendation> Saved,
    IReadOnlyList<string> Closed,
    IReadOnlyList<ItemOutcome> Items,
    IReadOnlyList<string> SuppliersToLoad);

/// <summary>What to store for one item.</summary>
/// <param name="Memory">For its next review.</param>
/// <param name="RecommendationId">The open recommendation that holds it.</param>
/// <param name="WatchOnHand">A fall of stock needs no review while stock on hand stays above this. Null: no fall does.</param>
internal sealed record ItemOutcome(ItemMemory Memory, string? RecommendationId, decimal? WatchOnHand)
{
    /// <summary>Above any stock, so that every fall is reviewed.</summary>
    public const decimal WatchAlways = 1_000_000_000_000_000m;
}
