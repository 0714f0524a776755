using System.Text.Json.Serialization;

namespace InventoryWorker.Contracts;

/// <summary>Plan this location now.</summary>
public sealed record ReoptimizationRequested : InventoryEvent
{
    public const string TypeName = "reoptimization.requested";

    [JsonPropertyOrder(-2)]
    public override string Type => TypeName;
}
