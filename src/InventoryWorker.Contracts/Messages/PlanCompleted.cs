using System.Text.Json.Serialization;

namespace InventoryWorker.Contracts;

/// <summary>A location has been planned.</summary>
public sealed record PlanCompleted : InventoryMessage
{
    public const string TypeName = "plan.completed";

    [JsonPropertyOrder(-2)]
    public override string Type => TypeName;

    public required DateOnly AsOf { get; init; }

    public required int Items { get; init; }

    public required int Failed { get; init; }

    public required AnnualCost AnnualCost { get; init; }

    /// <summary>No plan within the limits has a lower annual total.</summary>
    public required decimal LowerBound { get; init; }

    public IReadOnlyList<LimitUse> Limits { get; init; } = [];

    public IReadOnlyList<SupplierCost> Suppliers { get; init; } = [];
}

/// <summary>A limit that the items of a location share.</summary>
public sealed record LimitUse
{
    /// <summary>"capacity" or "capital".</summary>
    public required string Name { get; init; }

    public required decimal Limit { get; init; }

    public required decimal Used { get; init; }

    /// <summary>What one more unit of the limit would save in a year.</summary>
    public required decimal ShadowPrice { get; init; }

    public required bool Binding { get; init; }
}

/// <summary>The annual cost of a supplier's items under each way of grouping them.</summary>
public sealed record SupplierCost
{
    public required string Supplier { get; init; }

    /// <summary>Absent when no such plan fits the terms and limits.</summary>
    public decimal? Individual { get; init; }

    /// <summary>Absent when no such plan fits the terms and limits.</summary>
    public decimal? Joint { get; init; }

    public required decimal Chosen { get; init; }
}
