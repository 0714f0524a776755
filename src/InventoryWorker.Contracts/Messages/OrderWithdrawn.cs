using System.Text.Json.Serialization;

namespace InventoryWorker.Contracts;

/// <summary>A recommendation has ended. Orders already placed stand.</summary>
public sealed record OrderWithdrawn : InventoryMessage
{
    public const string TypeName = "order.withdrawn";

    [JsonPropertyOrder(-2)]
    public override string Type => TypeName;

    public required string RecommendationId { get; init; }

    public required int Revision { get; init; }

    /// <summary>One of <see cref="WithdrawalReasons"/>.</summary>
    public required string Reason { get; init; }
}

/// <summary>Why a recommendation ended. Later versions may add more.</summary>
public static class WithdrawalReasons
{
    public const string TakenUp = "takenUp";
    public const string NoLongerNeeded = "noLongerNeeded";
    public const string Rejected = "rejected";
    public const string OnHold = "onHold";
    public const string Discontinued = "discontinued";
    public const string Superseded = "superseded";
}
