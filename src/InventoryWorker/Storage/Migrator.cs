using Microsoft.EntityFrameworkCore;

namespace InventoryWorker.Storage;

internal static class Migrator
{
    /// <summary>Returns the migrations that it applied. Replicas that start together take turns.</summary>
    public static async Task<IReadOnlyList<string>> MigrateAsync(Database database, CancellationToken cancellationToken)
    {
        // EF Core's own lock is on its history table, so it does not cover creating that table.
        await using var turn = await database.BeginAsync(cancellationToken);
        await turn.ExecuteAsync("set local idle_in_transaction_session_timeout = 0; set local lock_timeout = 0", []);
        await turn.ExecuteAsync("select pg_advisory_xact_lock($1)", [(long)SharedLock.Migration]);

        var pending = await PendingAsync(database, cancellationToken);
        if (pending.Count > 0)
        {
            await using var context = database.CreateContext();
            context.Database.SetCommandTimeout(TimeSpan.FromHours(1));
            await context.Database.MigrateAsync(cancellationToken);
        }

        return pending;
    }

    public static async Task RequireCurrentAsync(Database database, CancellationToken cancellationToken)
    {
        // EF Core reports a database that it cannot open as one with no migrations.
        await database.ExecuteAsync("select", [], cancellationToken);
        if ((await PendingAsync(database, cancellationToken)).Count > 0)
        {
            throw new IOException("The database lacks migrations: run `inventory-worker migrate`.");
        }
    }

    private static async Task<IReadOnlyList<string>> PendingAsync(Database database, CancellationToken cancellationToken)
    {
        await using var context = database.CreateContext();
        var known = context.Database.GetMigrations().ToList();
        var applied = (await context.Database.GetAppliedMigrationsAsync(cancellationToken)).ToList();
        return applied.Except(known).FirstOrDefault() is { } unknown
            ? throw new IOException($"A newer version has migrated the database ({unknown}): run that version, or restore a backup.")
            : [.. known.Except(applied)];
    }
}
