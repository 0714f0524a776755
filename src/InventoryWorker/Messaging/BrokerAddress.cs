using System.Net.Security;
using RabbitMQ.Client;

namespace InventoryWorker.Messaging;

/// <summary>The one reading of the broker's URI, for consuming and publishing alike.</summary>
internal static class BrokerAddress
{
    public static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(15);

    public static bool IsValid(string amqpUri) =>
        Uri.TryCreate(amqpUri, UriKind.Absolute, out var uri) && uri.Scheme is "amqp" or "amqps"
        && uri.Host.Length > 0 && uri.Segments.Length <= 2 && uri.UserInfo.Count(c => c == ':') <= 1;

    public static ConnectionFactory Factory(string amqpUri)
    {
        var factory = new ConnectionFactory
        {
            Uri = new Uri(amqpUri),
            AutomaticRecoveryEnabled = false,
            RequestedHeartbeat = Heartbeat,
            RequestedConnectionTimeout = TimeSpan.FromSeconds(10),
        };

        // For an amqps URI the client would otherwise accept a certificate made out to any name.
        factory.Ssl.AcceptablePolicyErrors = SslPolicyErrors.None;
        factory.Ssl.ServerName = factory.HostName;
        return factory;
    }
}
