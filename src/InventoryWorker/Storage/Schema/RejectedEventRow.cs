namespace InventoryWorker.Storage;

internal sealed class RejectedEventRow
{
    public long Id { get; init; }

    /// <summary>SHA-256 of the body, so that a redelivery is not rejected twice.</summary>
    public required byte[] Fingerprint { get; init; }

    public DateTime RejectedAt { get; init; }

    public DateTime? AlertedAt { get; init; }

    public required string Source { get; init; }

    public string? EventId { get; init; }

    public required string Location { get; init; }

    public string? Sku { get; init; }

    public string? Field { get; init; }

    public required string Reason { get; init; }

    public required byte[] Body { get; init; }
}
