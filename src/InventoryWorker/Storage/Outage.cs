using System.Data.Common;
using System.Net.Sockets;
using Npgsql;

namespace InventoryWorker.Storage;

/// <summary>
/// Tells a failure that waiting can cure from one that the work itself causes. Npgsql's IsTransient is too narrow for that:
/// it leaves out a session ended for idling, and a server that has become a read-only standby.
/// </summary>
internal static class Outage
{
    /// <summary>A value is at fault only for a failed check, or SQLSTATE class 21 (cardinality), 22 (data) or 54 (size).</summary>
    public static bool Is(Exception error) => error is PostgresException { SqlState: var state }
        ? state[..2] is not ("21" or "22" or "54")
            && state is not (PostgresErrorCodes.CheckViolation or PostgresErrorCodes.NotNullViolation)
        : error is DbException or IOException or SocketException or TimeoutException or ObjectDisposedException or OutOfMemoryException;
}
