namespace InventoryWorker.Storage;

/// <summary>Every order message and alert that was committed.</summary>
internal sealed class MessageLogRow
{
    public long Id { get; init; }

    public required string Location { get; init; }

    public required string Type { get; init; }

    public DateTime CreatedAt { get; init; }

    public required string Message { get; init; }
}
