using System.Diagnostics;
using InventoryWorker.Contracts;

namespace InventoryWorker.Telemetry;

/// <summary>Carries a sender's trace from an event to the order or alert that it causes.</summary>
internal static class OrderTrace
{
    public const string SourceName = "InventoryWorker";

    private static readonly ActivitySource Source = new(SourceName);

    /// <summary>The trace context to publish a message with: our own span when traces are exported, else the sender's.</summary>
    public static string? ParentOf(InventoryMessage message, IReadOnlyList<(InventoryEvent Event, string? TraceParent)> causes)
    {
        HashSet<string?> skus = message switch
        {
            OrderRecommended order => [.. order.Lines.Select(line => line.Sku)],
            AlertRaised alert => [alert.Sku],
            _ => [],
        };
        var parent = causes.LastOrDefault(
            c => c is { TraceParent: not null, Event: ItemEvent about } && skus.Contains(about.Sku)).TraceParent;
        using var span = Source.StartActivity(message.Type, ActivityKind.Producer, parent);
        span?.SetTag("messaging.message.id", message.Id);
        return span?.Id ?? parent;
    }
}
