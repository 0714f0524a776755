using System.Threading.Channels;
using InventoryWorker.Events;
using InventoryWorker.Hosting;

namespace InventoryWorker.Intake;

/// <summary>
/// Turns deliveries into batches. A batch is whatever has arrived while the last one was being stored,
/// so a lone event waits for nothing and a backlog goes in large strides.
/// </summary>
internal sealed class IntakeQueue(BatchWriter writer, Readiness readiness, TimeProvider clock) : BackgroundService
{
    /// <summary>About 25,000 plain sales. It bounds memory, and the time for which a location stays locked.</summary>
    private const int BatchBytes = EventLimits.MessageBytes;

    // The broker's prefetch is what bounds it.
    private readonly Channel<Delivery> waiting = Channel.CreateUnbounded<Delivery>(new UnboundedChannelOptions { SingleReader = true });

    /// <summary>
    /// Completes once the message's events are committed, and only then may it be acknowledged. It is cancelled at shutdown.
    /// </summary>
    public Task StoreAsync(byte[] body, string? traceParent)
    {
        var delivery = new Delivery(body, traceParent);
        return waiting.Writer.TryWrite(delivery) ? delivery.Stored.Task : Task.FromCanceled(new CancellationToken(canceled: true));
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var batch = new List<Delivery>();
        try
        {
            await readiness.Schema.WaitAsync(stoppingToken);
            while (await waiting.Reader.WaitToReadAsync(stoppingToken))
            {
                Fill(batch);
                var now = clock.GetUtcNow();
                var arrivals = batch.SelectMany(
                    d => EventReader.ReadMessage(d.Body, now).Select(reading => new Arrival(reading, d.TraceParent)));
                await writer.WriteAsync([.. arrivals], [.. batch.Select(d => d.Body)], stoppingToken);
                batch.ForEach(delivery => delivery.Stored.SetResult());
                batch.Clear();
            }
        }
        finally
        {
            waiting.Writer.Complete();
            while (waiting.Reader.TryRead(out var delivery))
            {
                batch.Add(delivery);
            }

            batch.ForEach(delivery => delivery.Stored.TrySetCanceled(CancellationToken.None));
        }
    }

    private void Fill(List<Delivery> batch)
    {
        for (var bytes = 0L; bytes < BatchBytes && waiting.Reader.TryRead(out var delivery); bytes += delivery.Body.Length)
        {
            batch.Add(delivery);
        }
    }

    private sealed record Delivery(byte[] Body, string? TraceParent)
    {
        public TaskCompletionSource Stored { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
