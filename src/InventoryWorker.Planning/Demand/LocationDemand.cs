namespace InventoryWorker.Planning.Demand;

/// <param name="Items">In the order given.</param>
/// <param name="SilentSince">The first day of a silence that lasts until now and is too long to be real: the feed has stopped.</param>
/// <param name="Context">With one item's history, enough to make that item's estimate again.</param>
internal sealed record LocationDemand(IReadOnlyList<DemandEstimate> Items, DateOnly? SilentSince, DemandContext Context);
