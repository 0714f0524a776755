using System.Diagnostics.Metrics;
using InventoryWorker.Intake;

namespace InventoryWorker.Telemetry;

/// <summary>What this replica has done. No measurement is labelled by item.</summary>
internal sealed class InventoryMetrics
{
    public const string MeterName = "InventoryWorker";

    private readonly Counter<long> events;
    private readonly Histogram<double> intakeLag;
    private readonly Histogram<double> runDuration;

    public InventoryMetrics(IMeterFactory factory)
    {
        var meter = factory.Create(MeterName);
        events = meter.CreateCounter<long>("inventory.events", description: "Events taken in, by outcome.");
        intakeLag = meter.CreateHistogram<double>("inventory.intake.lag", "s", "Age of the newest event in each batch, when it was stored.");
        runDuration = meter.CreateHistogram<double>("inventory.run.duration", "s", "Length of each run, by trigger and outcome.");
    }

    public void BatchStored(IntakeCounts counts, IReadOnlyList<Arrival> arrivals, DateTimeOffset now)
    {
        events.Add(counts.Stored, new KeyValuePair<string, object?>("outcome", "stored"));
        events.Add(counts.Repeated, new KeyValuePair<string, object?>("outcome", "repeated"));
        events.Add(counts.Rejected, new KeyValuePair<string, object?>("outcome", "rejected"));
        if (arrivals.Max(a => a.Reading.Event is { Form: Planning.Ledger.TimeForm.Instant } timed ? timed.Event.OccurredAt : (DateTimeOffset?)null) is { } newest)
        {
            intakeLag.Record(Math.Max(0, (now - newest).TotalSeconds));
        }
    }

    public void RunEnded(string trigger, bool succeeded, TimeSpan duration) =>
        runDuration.Record(duration.TotalSeconds, new("trigger", trigger), new("outcome", succeeded ? "completed" : "failed"));
}
