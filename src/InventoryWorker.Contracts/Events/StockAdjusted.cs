using System.Text.Json.Serialization;

namespace InventoryWorker.Contracts;

/// <summary>A change of stock that is neither demand nor a receipt.</summary>
public sealed record StockAdjusted : ItemEvent
{
    public const string TypeName = "stock.adjusted";

    [JsonPropertyOrder(-2)]
    public override string Type => TypeName;

    /// <summary>Negative when stock falls.</summary>
    public required decimal Quantity { get; init; }

    public string? Reason { get; init; }
}
