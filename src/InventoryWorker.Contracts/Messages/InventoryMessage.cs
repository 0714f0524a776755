using System.Text.Json.Serialization;

namespace InventoryWorker.Contracts;

/// <summary>Something that the worker publishes. It may be delivered more than once.</summary>
public abstract record InventoryMessage
{
    private protected InventoryMessage()
    {
    }

    /// <summary>Also the routing key.</summary>
    [JsonPropertyOrder(-2)]
    public abstract string Type { get; }

    /// <summary>The same on a redelivery.</summary>
    [JsonPropertyOrder(-1)]
    public string Id { get; init; } = "";

    [JsonPropertyOrder(-1)]
    public DateTimeOffset OccurredAt { get; init; }

    [JsonPropertyOrder(-1)]
    public string Location { get; init; } = InventoryEvent.DefaultLocation;
}
