using System.Net.Security;
using InventoryWorker.Contracts;
using InventoryWorker.Hosting;
using InventoryWorker.Intake;
using MassTransit;

namespace InventoryWorker.Messaging;

/// <summary>
/// All of the worker's use of MassTransit: it declares the events queue, delivers and acknowledges. After any fault a new bus takes over,
/// since MassTransit's own recovery waits up to 30 s between tries, and ends for good at a refused login.
/// </summary>
internal sealed class EventEndpoint(BrokerUri broker, InventoryOptions options, IntakeQueue intake, Readiness readiness, ILoggerFactory logs)
    : PollingService(readiness, new Wakeup(), TimeSpan.FromMilliseconds(250), new OutageLog(logs.CreateLogger<EventEndpoint>(), "Consuming"))
{
    /// <summary>The most that any RabbitMQ accepts. The client would drop the connection over a larger body, at every redelivery.</summary>
    private const uint LargestBody = 512 * 1024 * 1024;

    private static readonly TimeSpan StartTimeout = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(15);

    private readonly Readiness readiness = readiness;

    private volatile RunningBus? running;

    public bool IsConsuming => running is { Watch.Ended.IsCompleted: false };

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await StopBusAsync();
    }

    internal override async Task<bool> WorkAsync(CancellationToken cancellationToken)
    {
        if (running is { } current)
        {
            var cause = await current.Watch.Ended.WaitAsync(cancellationToken);
            await StopBusAsync();
            throw new IOException(cause.Message, cause);
        }

        // Deliveries of the last bus are still in memory, and each new one would add as many.
        if (readiness.IntakeFailing)
        {
            return false;
        }

        running = await StartBusAsync(cancellationToken);
        return true;
    }

    private async Task<RunningBus> StartBusAsync(CancellationToken cancellationToken)
    {
        LogContext.ConfigureCurrentLogContext(logs);
        using var giveUp = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        giveUp.CancelAfter(StartTimeout);
        var watch = new EndpointWatch();
        var bus = Bus.Factory.CreateUsingRabbitMq(rabbit =>
        {
            ConfigureHost(rabbit, broker.Value);
            rabbit.ReceiveEndpoint(Topology.EventsQueue, endpoint =>
            {
                ConfigureQueue(endpoint, options.Intake);
                endpoint.ConfigureReceive(pipe => pipe.UseFilter(new RawBodyFilter(intake)));
                endpoint.ConnectReceiveEndpointObserver(watch);
            });
        });

        var starting = bus.StartAsync(giveUp.Token);
        if (await Task.WhenAny(starting, watch.Ended) != starting)
        {
            await giveUp.CancelAsync();
        }

        try
        {
            await starting;
            return new RunningBus(bus, watch);
        }
        catch (Exception error)
        {
            throw new IOException(error.Message, watch.Ended.IsCompleted ? await watch.Ended : error);
        }
    }

    private async Task StopBusAsync()
    {
        if (Interlocked.Exchange(ref running, null) is { } old)
        {
            using var timeout = new CancellationTokenSource(StopTimeout);
            await old.Bus.StopAsync(timeout.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static void ConfigureHost(IRabbitMqBusFactoryConfigurator rabbit, string amqpUri)
    {
        var broker = BrokerAddress.Factory(amqpUri);
        rabbit.Host(broker.HostName, (ushort)broker.Endpoint.Port, broker.VirtualHost, "inventory-worker consumer", host =>
        {
            host.Username(broker.UserName);
            host.Password(broker.Password);
            host.Heartbeat(BrokerAddress.Heartbeat);
            host.MaxMessageSize(LargestBody);
            if (broker.Ssl.Enabled)
            {
                host.UseSsl(tls =>
                {
                    // MassTransit would otherwise accept a certificate that nobody trusted has signed.
                    tls.EnforcePolicyErrors(SslPolicyErrors.RemoteCertificateChainErrors);
                    tls.CertificateValidationCallback = broker.Ssl.CertificateValidationCallback;
                    tls.ServerName = broker.HostName;
                    tls.Protocol = broker.Ssl.Version;
                });
            }
        });
    }

    private static void ConfigureQueue(IRabbitMqReceiveEndpointConfigurator endpoint, IntakeOptions options)
    {
        endpoint.SetQuorumQueue();
        endpoint.SetQueueArgument(Topology.DeliveryLimitArgument, Topology.DeliveryLimit);
        endpoint.PrefetchCount = options.Prefetch;
        endpoint.Bind(Topology.EventsExchange, exchange =>
        {
            exchange.ExchangeType = RabbitMQ.Client.ExchangeType.Topic;
            exchange.RoutingKey = "#";
        });

        // The exchanges that a default MassTransit bus publishes the records to.
        foreach (var type in typeof(InventoryEvent).Assembly.GetExportedTypes().Where(typeof(InventoryEvent).IsAssignableFrom))
        {
            endpoint.Bind($"{type.Namespace}:{type.Name}");
        }
    }

    private sealed record RunningBus(IBusControl Bus, EndpointWatch Watch);

    private sealed class EndpointWatch : IReceiveEndpointObserver
    {
        private readonly TaskCompletionSource<Exception> ended = new(TaskCreationOptions.RunContinuationsAsynchronously);

        /// <summary>Completes with the reason, once the endpoint has stopped consuming or failed to begin.</summary>
        public Task<Exception> Ended => ended.Task;

        public Task Ready(ReceiveEndpointReady ready) => Task.CompletedTask;

        public Task Stopping(ReceiveEndpointStopping stopping) => Task.CompletedTask;

        public Task Completed(ReceiveEndpointCompleted completed) => End(new IOException("The channel to the broker has closed."));

        public Task Faulted(ReceiveEndpointFaulted faulted) => End(faulted.Exception ?? new IOException("The broker failed."));

        private Task<bool> End(Exception cause) => Task.FromResult(ended.TrySetResult(cause));
    }

    /// <summary>
    /// Ends the pipeline ahead of MassTransit's deserialiser, batcher and error queue, each of which can misread or lose an event.
    /// Returning acknowledges the message, and an exception puts it back in the queue.
    /// </summary>
    private sealed class RawBodyFilter(IntakeQueue intake) : IFilter<ReceiveContext>
    {
        public Task Send(ReceiveContext context, IPipe<ReceiveContext> next) =>
            intake.StoreAsync(context.Body.GetBytes(), Header(context, "traceparent") ?? Header(context, "MT-Activity-Id"));

        public void Probe(ProbeContext context) => context.CreateFilterScope("rawBody");

        private static string? Header(ReceiveContext context, string name) =>
            context.TransportHeaders.TryGetHeader(name, out var value) && value is string text
            && System.Diagnostics.ActivityContext.TryParse(text, null, out _)
                ? text
                : null;
    }
}
