namespace InventoryWorker.Storage;

/// <summary>An open recommendation. Ended ones remain in <see cref="MessageLogRow"/> only.</summary>
internal sealed class RecommendationRow
{
    public required string Id { get; init; }

    public int LocationId { get; init; }

    /// <summary>Empty when the item has none.</summary>
    public required string Supplier { get; init; }

    public DateOnly OrderOn { get; init; }

    /// <summary>A Recommendation.</summary>
    public required string State { get; init; }
}
