using System.Net;
using System.Net.Sockets;

namespace InventoryWorker.IntegrationTests.Faults;

/// <summary>A loopback port in front of the real broker, which can break a connection at a chosen point of the conversation.</summary>
internal sealed class BrokerRelay : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource closing = new();
    private readonly Uri broker;
    private byte[]? trigger;

    public BrokerRelay(string amqpUri)
    {
        broker = new Uri(amqpUri);
        listener.Start();
        Address = new UriBuilder(broker) { Host = "127.0.0.1", Port = ((IPEndPoint)listener.LocalEndpoint).Port }.Uri.AbsoluteUri;
        _ = AcceptAsync();
    }

    public string Address { get; }

    public bool HasCut => Volatile.Read(ref trigger) is null;

    /// <summary>While true, every new connection is closed at once.</summary>
    public bool Refuses { get; set; }

    /// <summary>Closes the next connection whose client sends these bytes, and keeps them from the broker.</summary>
    public void CutAt(byte[] bytes) => Volatile.Write(ref trigger, bytes);

    public void Dispose()
    {
        closing.Cancel();
        listener.Dispose();
        closing.Dispose();
    }

    private async Task AcceptAsync()
    {
        var closed = closing.Token;
        while (true)
        {
            _ = RelayAsync(await listener.AcceptTcpClientAsync(closed), closed);
        }
    }

    private async Task RelayAsync(TcpClient accepted, CancellationToken closed)
    {
        using var client = accepted;
        if (!Refuses)
        {
            using var server = new TcpClient();
            await server.ConnectAsync(broker.Host, broker.Port, closed);
            await Task.WhenAny(
                server.GetStream().CopyToAsync(client.GetStream(), closed), ForwardAsync(client.GetStream(), server.GetStream(), closed));
        }
    }

    private async Task ForwardAsync(Stream client, Stream server, CancellationToken closed)
    {
        var buffer = new byte[65_536];
        while (await client.ReadAsync(buffer, closed) is > 0 and var length)
        {
            if (Volatile.Read(ref trigger) is { } bytes && buffer.AsSpan(0, length).IndexOf(bytes) >= 0
                && Interlocked.Exchange(ref trigger, null) is not null)
            {
                return;
            }

            await server.WriteAsync(buffer.AsMemory(0, length), closed);
        }
    }
}
