namespace InventoryWorker.Storage;

/// <summary>Why a run was queued.</summary>
internal static class RunTriggers
{
    public const string Scheduled = "scheduled";
    public const string Requested = "requested";
    public const string TermsChanged = "termsChanged";
}

internal static class RunStatuses
{
    public const string Pending = "pending";
    public const string Running = "running";
    public const string Completed = "completed";
    public const string Failed = "failed";
}
