namespace InventoryWorker.Storage;

internal sealed class SupplierRow
{
    public int LocationId { get; init; }

    public required string Name { get; init; }

    /// <summary>A SupplierUpdated, merged over sources.</summary>
    public required string Terms { get; init; }

    public long TermsVersion { get; init; }
}
