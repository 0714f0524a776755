namespace InventoryWorker.Storage;

/// <summary>The messages of one batch exactly as they came, kept for a while to settle what a sender sent.</summary>
internal sealed class ReceivedBatchRow
{
    public long Id { get; init; }

    public DateTime ReceivedAt { get; init; }

    public required byte[][] Bodies { get; init; }
}
