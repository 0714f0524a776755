namespace InventoryWorker.Storage;

/// <summary>Something odd about accepted events, with how often it was seen.</summary>
internal sealed class EventWarningRow
{
    public required string Location { get; init; }

    /// <summary>Empty for a warning about a sender's fields, which would be the same for every item.</summary>
    public required string Sku { get; init; }

    public required string Warning { get; init; }

    public long Count { get; init; }

    public DateTime LastSeenAt { get; init; }
}
