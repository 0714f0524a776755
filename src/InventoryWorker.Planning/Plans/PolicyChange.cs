using InventoryWorker.Contracts;

namespace InventoryWorker.Planning.Plans;

/// <summary>Keeps nights quiet: forecasts and costs drift daily, but subscribers hear only of a changed rule.</summary>
internal static class PolicyChange
{
    /// <summary>
    /// Compare with the policy last published, so that small steps add up. With threshold 0, any change of the rule matters.
    /// </summary>
    public static bool Matters(PolicyRecommended published, PolicyRecommended next, double threshold) =>
        (published.Status, published.Review, published.ReviewDays, published.Group)
            != (next.Status, next.Review, next.ReviewDays, next.Group)
        || Moved(published.ReorderPoint, next.ReorderPoint, threshold)
        || Moved(published.LotSize, next.LotSize, threshold)
        || Moved(published.OrderUpTo, next.OrderUpTo, threshold)
        || !published.BindingLimits.SequenceEqual(next.BindingLimits)
        || !published.Assumed.SequenceEqual(next.Assumed);

    private static bool Moved(decimal? from, decimal? to, double threshold) => from is { } before && to is { } after
        ? Math.Abs(after - before) > (decimal)threshold * Math.Abs(before)
        : from != to;
}
