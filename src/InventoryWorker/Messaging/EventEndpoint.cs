using System.Net.Security;
using InventoryWorker.Contracts;
using InventoryWorker.Hosting;
using InventoryWorker.Intake;
using MassTransit;

namespace InventoryWorker.Messaging;

/// <summary>All of the worker's use of MassTransit: it keeps the connection, declares the events queue, and acknowledges.</summary>
internal static class EventEndpoint
{
    /// <summary>The most that any RabbitMQ accepts. The client would drop the connection over a larger body, at every redelivery.</summary>
    private const uint LargestBody = 512 * 1024 * 1024;

    public static void AddEventEndpoint(this IServiceCollection services, string amqpUri, IntakeOptions options)
    {
        services.Configure<MassTransitHostOptions>(host => host.StopTimeout = TimeSpan.FromSeconds(15));
        services.AddMassTransit(bus =>
        {
            bus.DisableUsageTelemetry();
            bus.UsingRabbitMq((context, rabbit) =>
            {
                ConfigureHost(rabbit, amqpUri);
                rabbit.ReceiveEndpoint(Topology.EventsQueue, endpoint =>
                {
                    ConfigureQueue(endpoint, options);
                    endpoint.ConfigureReceive(pipe => pipe.UseFilter(new RawBodyFilter(context.GetRequiredService<IntakeQueue>())));
                });
            });
        });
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
