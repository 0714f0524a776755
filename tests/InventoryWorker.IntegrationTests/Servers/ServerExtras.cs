using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace InventoryWorker.IntegrationTests.Servers;

/// <summary>What a test's own servers have besides: TLS under an authority made up for them, and a short consumer timeout.</summary>
/// <param name="ServerPem">The certificate of both servers, for the name "localhost" only, and its key.</param>
internal sealed record ServerExtras(string AuthorityPem, string ServerPem, int AmqpsPort)
{
    /// <summary>RabbitMQ checks it once a minute.</summary>
    public static readonly TimeSpan ConsumerTimeout = TimeSpan.FromMinutes(1);

    public static ServerExtras Create()
    {
        var now = DateTimeOffset.UtcNow;
        using var authorityKey = RSA.Create(2048);
        var root = new CertificateRequest(
            $"CN=Test authority {Guid.NewGuid():N}", authorityKey, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        root.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using var authority = root.CreateSelfSigned(now.AddDays(-2), now.AddDays(20));

        using var key = RSA.Create(2048);
        var request = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName("localhost");
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new Oid("1.3.6.1.5.5.7.3.1", "serverAuth")], critical: false));
        using var server = request.Create(authority, now.AddDays(-1), now.AddDays(10), [1]);
        return new(
            authority.ExportCertificatePem(), $"{server.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n", FreePort.Find());
    }

    public string RabbitMqSettings(string address, string pemPath) => FormattableString.Invariant($"""
        listeners.ssl.1 = {address}:{AmqpsPort}
        ssl_options.certfile = {pemPath}
        ssl_options.keyfile = {pemPath}
        ssl_options.verify = verify_none
        consumer_timeout = {ConsumerTimeout.TotalMilliseconds}

        """);
}
