using System.Text.Json.Serialization;

namespace InventoryWorker.Contracts;

/// <summary>All that one source states about a location. It replaces that source's earlier statement.</summary>
public sealed record LocationUpdated : InventoryEvent
{
    public const string TypeName = "location.updated";

    [JsonPropertyOrder(-2)]
    public override string Type => TypeName;

    /// <summary>An IANA name. UTC when absent.</summary>
    public string? TimeZone { get; init; }

    /// <summary>Volume, for lots plus safety stock.</summary>
    public decimal? Capacity { get; init; }

    /// <summary>Money in one round of orders.</summary>
    public decimal? Capital { get; init; }

    /// <summary>Per year.</summary>
    public decimal? DiscountRate { get; init; }

    /// <summary>Nothing is recommended before this day.</summary>
    public DateOnly? HoldUntil { get; init; }
}
