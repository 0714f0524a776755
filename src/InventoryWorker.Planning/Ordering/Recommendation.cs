using InventoryWorker.Contracts;

namespace InventoryWorker.Planning.Ordering;

/// <summary>An open recommendation. Stored as JSON.</summary>
/// <param name="Message">Its latest revision.</param>
internal sealed record Recommendation(OrderRecommended Message);
