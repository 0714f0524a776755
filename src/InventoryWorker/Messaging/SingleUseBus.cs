using System.Collections.Concurrent;
using MassTransit;

namespace InventoryWorker.Messaging;

/// <summary>A MassTransit bus that serves until its first fault, and then leaves nothing running.</summary>
internal sealed class SingleUseBus(IBusControl bus) : IReceiveEndpointObserver
{
    private static readonly TimeSpan StartTimeout = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(15);

    private readonly TaskCompletionSource<Exception> ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ConcurrentQueue<IReceiveEndpoint> endpoints = new();

    /// <summary>Completes with the reason, once it has stopped consuming or failed to begin.</summary>
    public Task<Exception> Ended => ended.Task;

    public static async Task<SingleUseBus> StartAsync(IBusControl bus, CancellationToken cancellationToken)
    {
        var watched = new SingleUseBus(bus);
        bus.ConnectReceiveEndpointObserver(watched);
        using var giveUp = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        giveUp.CancelAfter(StartTimeout);
        var starting = bus.StartAsync(giveUp.Token);
        if (await Task.WhenAny(starting, watched.Ended) != starting)
        {
            await giveUp.CancelAsync();
        }

        try
        {
            await starting;
            return watched;
        }
        catch (Exception error)
        {
            var cause = watched.Ended.IsCompleted ? await watched.Ended : error;
            await watched.StopAsync();
            throw new IOException(cause.Message, cause);
        }
    }

    public async Task StopAsync()
    {
        using var timeout = new CancellationTokenSource(StopTimeout);

        // A bus that stops passes over an endpoint that has just lost its connection, and that one would connect again.
        await Task.WhenAll(endpoints.Distinct().Select(endpoint => endpoint.Stop(timeout.Token)))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await bus.StopAsync(timeout.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public Task Ready(ReceiveEndpointReady ready)
    {
        endpoints.Enqueue(ready.ReceiveEndpoint);
        return Task.CompletedTask;
    }

    public Task Stopping(ReceiveEndpointStopping stopping) => Task.CompletedTask;

    public Task Completed(ReceiveEndpointCompleted completed) => End(new IOException("The channel to the broker has closed."));

    public Task Faulted(ReceiveEndpointFaulted faulted) => End(faulted.Exception ?? new IOException("The broker failed."));

    private Task<bool> End(Exception cause) => Task.FromResult(ended.TrySetResult(cause));
}
