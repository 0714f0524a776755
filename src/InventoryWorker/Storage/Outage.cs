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
    /// <summary>Only SQLSTATE classes 21 (cardinality), 22 (data) and 54 (a size limit), and a failed check, are the fault of a value.</summary>
    public static bool Is(Exception error) => error is PostgresException { SqlState: var state }
        ? state[..2] is not ("21" or "22" or "54") && state is not (PostgresErrorCodes.CheckViolation or PostgresErrorCodes.NotNullViolation)
        : error is DbException or IOException or SocketException or TimeoutException or ObjectDisposedException or OutOfMemoryException;
}
