namespace InventoryWorker.Contracts;

/// <summary>A reorder point with either a lot size or an order-up-to level.</summary>
public sealed record PolicyOverride
{
    public required decimal ReorderPoint { get; init; }

    public decimal? LotSize { get; init; }

    public decimal? OrderUpTo { get; init; }
}
