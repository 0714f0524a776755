using System.Net;
using System.Net.Sockets;

namespace InventoryWorker.IntegrationTests.Servers;

internal static class FreePort
{
    private static int last = Random.Shared.Next(10_000, 19_000);

    /// <summary>Below the ephemeral range, so that no client takes it while its server restarts, and below those of the scripts.</summary>
    public static int Find()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref last);
            try
            {
                using var listener = new TcpListener(IPAddress.Loopback, port);
                listener.Start();
                return port;
            }
            catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                // The next may be free.
            }
        }
    }
}
