using System.Text.Json.Serialization;

namespace InventoryWorker.Contracts;

/// <summary>Purchasing will not buy a recommendation, or one line of it.</summary>
public sealed record RecommendationRejected : InventoryEvent
{
    public const string TypeName = "recommendation.rejected";

    [JsonPropertyOrder(-2)]
    public override string Type => TypeName;

    public required string RecommendationId { get; init; }

    /// <summary>The line; every line when absent.</summary>
    public string? Sku { get; init; }

    /// <summary>Nothing is recommended for the item before this day. The next business day when absent.</summary>
    public DateOnly? HoldUntil { get; init; }
}
