using System.Text.Json.Serialization;

namespace InventoryWorker.Contracts;

/// <summary>The stock at one moment. Only later movements change it.</summary>
public sealed record StockCounted : ItemEvent
{
    public const string TypeName = "stock.counted";

    [JsonPropertyOrder(-2)]
    public override string Type => TypeName;

    public required decimal OnHand { get; init; }

    public decimal? Backorders { get; init; }
}
