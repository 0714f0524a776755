namespace InventoryWorker.Storage;

/// <summary>A run of the planner: first a job that any replica may take, then its record.</summary>
internal sealed class RunRow
{
    public long Id { get; init; }

    public int LocationId { get; init; }

    /// <summary>One of <see cref="RunTriggers"/>.</summary>
    public required string Trigger { get; init; }

    /// <summary>One of <see cref="RunStatuses"/>.</summary>
    public required string Status { get; init; }

    public DateTime RequestedAt { get; init; }

    /// <summary>This and the times after it are by the database's clock.</summary>
    public DateTime QueuedAt { get; init; }

    public DateTime NotBefore { get; init; }

    /// <summary>Only the replica that holds the latest attempt can save the plan.</summary>
    public int Attempt { get; init; }

    public DateTime? LeaseUntil { get; init; }

    public DateTime? StartedAt { get; init; }

    public DateTime? FinishedAt { get; init; }

    /// <summary>The host and process that took it.</summary>
    public string? Replica { get; init; }

    public int? PoliciesPublished { get; init; }

    /// <summary>A PlanCompleted.</summary>
    public string? Summary { get; init; }

    public string? Error { get; init; }
}
