using System.Text.Json.Serialization;

namespace InventoryWorker.Contracts;

/// <summary>Quantity discounts. Below the first tier the item's price applies.</summary>
public sealed record PriceBreaks
{
    public required PriceBreakKind Kind { get; init; }

    /// <summary>In rising order of quantity.</summary>
    public required IReadOnlyList<PriceTier> Tiers { get; init; }
}

/// <summary>A price and the first quantity that earns it.</summary>
public sealed record PriceTier
{
    public required decimal From { get; init; }

    public required decimal Price { get; init; }
}

/// <summary>Which units a tier's price applies to.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<PriceBreakKind>))]
public enum PriceBreakKind
{
    [JsonStringEnumMemberName("allUnits")]
    AllUnits,

    [JsonStringEnumMemberName("incremental")]
    Incremental,
}

/// <summary>Free packs for each full number of packs bought.</summary>
public sealed record PurchaseBonus
{
    public required int BuyPacks { get; init; }

    public required int FreePacks { get; init; }

    /// <summary>Per order when absent.</summary>
    public BonusBasis? Basis { get; init; }
}

/// <summary>What the packs bought are counted over.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<BonusBasis>))]
public enum BonusBasis
{
    [JsonStringEnumMemberName("order")]
    Order,

    [JsonStringEnumMemberName("year")]
    Year,
}
