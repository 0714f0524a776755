namespace InventoryWorker.Planning.Ordering;

/// <summary>What one review of an item must tell the next. Stored as JSON.</summary>
internal sealed record ItemMemory
{
    public static ItemMemory None { get; } = new();

    /// <summary>The last day on which a periodic item's need was looked at.</summary>
    public DateOnly? LastReviewOn { get; init; }

    /// <summary>Purchasing wants no order before this day.</summary>
    public DateOnly? RejectedUntil { get; init; }
}
