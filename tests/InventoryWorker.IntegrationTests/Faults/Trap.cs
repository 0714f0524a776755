using System.Globalization;
using Npgsql;

namespace InventoryWorker.IntegrationTests.Faults;

/// <summary>When a fault strikes.</summary>
internal enum Moment
{
    Any,

    /// <summary>A batch of events has been applied, and is not yet committed.</summary>
    Intake,

    /// <summary>A scheduled run has written its policies and messages, and is not yet committed.</summary>
    Run,

    /// <summary>The broker has confirmed messages that are still in the outbox.</summary>
    Send,
}

/// <summary>Halts workers at a <see cref="Moment"/> until it is disposed of. Triggers do it, so the program needs no hooks.</summary>
internal sealed class Trap(SiteDatabase database, NpgsqlConnection holder, Moment moment) : IAsyncDisposable
{
    public static Task InstallAsync(SiteDatabase database) => database.ExecuteAsync(
        $"""
        set synchronous_commit = on;
        create function halt() returns trigger language plpgsql
            as 'begin perform pg_advisory_xact_lock_shared(tg_argv[0]::int8); return null; end';
        create trigger halt after insert on received_batches execute function halt({Moment.Intake:D});
        create trigger halt after update of summary on runs for each row when (new.trigger = 'scheduled')
            execute function halt({Moment.Run:D});
        create trigger halt before delete on outbox execute function halt({Moment.Send:D});
        """);

    public static async Task<Trap> SetAsync(SiteDatabase database, Moment moment)
    {
        var holder = await database.OpenAsync();
        await using var command = new NpgsqlCommand($"select pg_advisory_lock({moment:D})", holder);
        await command.ExecuteNonQueryAsync();
        return new Trap(database, holder, moment);
    }

    /// <summary>The number of a replica that is halted, or null while none is.</summary>
    public async Task<int?> CaughtAsync() => await database.TextsAsync(
        $"""
        select split_part(application_name, ' ', 2) from pg_locks join pg_stat_activity using (pid)
        where locktype = 'advisory' and objid = {moment:D} and not granted and datname = current_database()
        """) is [var replica, ..] ? int.Parse(replica, CultureInfo.InvariantCulture) : null;

    public async ValueTask DisposeAsync()
    {
        // Only closing the session frees its lock, and that works whether or not the server has crashed.
        database.Reconnect();
        await holder.DisposeAsync();
    }
}
