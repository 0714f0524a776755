namespace InventoryWorker.Storage;

internal sealed class OutboxRow
{
    public long Id { get; init; }

    public Guid MessageId { get; init; }

    public required string Type { get; init; }

    public bool Urgent { get; init; }

    public string? RecommendationId { get; init; }

    public required byte[] Body { get; init; }

    public string? TraceParent { get; init; }

    public DateTime CreatedAt { get; init; }

    /// <summary>Set when no queue took the message.</summary>
    public DateTime? RetryAt { get; init; }
}
