namespace InventoryWorker.Storage;

internal sealed class DemandHistoryRow
{
    public long ItemId { get; init; }

    /// <summary>A DemandLog.</summary>
    public required byte[] Log { get; init; }
}
