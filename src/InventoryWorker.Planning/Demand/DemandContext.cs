using InventoryWorker.Planning.History;

namespace InventoryWorker.Planning.Demand;

/// <summary>What an item's estimate takes from the rest of its location. It survives a round trip through JSON.</summary>
internal sealed record DemandContext(FeedCalendar Calendar);
