using System.Text.Json.Serialization;

namespace InventoryWorker.Contracts;

/// <summary>Expected money per year. A cost that was never stated counts as zero.</summary>
public sealed record AnnualCost
{
    public required decimal Purchase { get; init; }

    public required decimal Ordering { get; init; }

    public required decimal Holding { get; init; }

    public required decimal Shortage { get; init; }

    public required decimal Expiry { get; init; }

    /// <summary>For a whole location only.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public decimal? Contracts { get; init; }

    public required decimal Total { get; init; }
}
