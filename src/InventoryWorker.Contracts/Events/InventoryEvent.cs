using System.Text.Json.Serialization;

namespace InventoryWorker.Contracts;

/// <summary>Something that happened in a warehouse or purchasing system. It takes effect once, however often it is sent.</summary>
public abstract record InventoryEvent
{
    public const string DefaultLocation = "main";

    private protected InventoryEvent()
    {
    }

    [JsonPropertyOrder(-2)]
    public abstract string Type { get; }

    /// <summary>Unique within <see cref="Source"/>, for good. Keep it when sending again.</summary>
    [JsonPropertyOrder(-1)]
    public required string Id { get; init; }

    [JsonPropertyOrder(-1)]
    public required DateTimeOffset OccurredAt { get; init; }

    /// <summary>The sending system.</summary>
    [JsonPropertyOrder(-1)]
    public string? Source { get; init; }

    [JsonPropertyOrder(-1)]
    public string Location { get; init; } = DefaultLocation;
}

/// <summary>An event about one item.</summary>
public abstract record ItemEvent : InventoryEvent
{
    private protected ItemEvent()
    {
    }

    [JsonPropertyOrder(-1)]
    public required string Sku { get; init; }
}
