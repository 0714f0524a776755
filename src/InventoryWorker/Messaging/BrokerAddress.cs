using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using System.Web;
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
        if (AuthorityFile(amqpUri) is { } path)
        {
            factory.Ssl.CertificateValidationCallback = (_, certificate, chain, errors) =>
                (errors & ~SslPolicyErrors.RemoteCertificateChainErrors) == SslPolicyErrors.None && IsSignedBy(path, certificate, chain);
        }

        return factory;
    }

    /// <summary>The PEM file of a private authority, under RabbitMQ's own name for it. Null means the system's authorities.</summary>
    public static string? AuthorityFile(string amqpUri) => HttpUtility.ParseQueryString(new Uri(amqpUri).Query)["cacertfile"];

    private static bool IsSignedBy(string authorityFile, X509Certificate? certificate, X509Chain? presented)
    {
        using var chain = new X509Chain { ChainPolicy = presented?.ChainPolicy.Clone() ?? new X509ChainPolicy() };
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.ImportFromPemFile(authorityFile);
        return certificate is X509Certificate2 server && chain.Build(server);
    }
}
