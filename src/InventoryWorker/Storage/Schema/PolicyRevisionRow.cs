namespace InventoryWorker.Storage;

internal sealed class PolicyRevisionRow
{
    public long ItemId { get; init; }

    public int Revision { get; init; }

    public DateTime PublishedAt { get; init; }

    /// <summary>A PolicyRecommended.</summary>
    public required string Message { get; init; }
}
