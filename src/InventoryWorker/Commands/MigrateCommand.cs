using System.CommandLine;
using InventoryWorker.Storage;

namespace InventoryWorker.Commands;

internal static class MigrateCommand
{
    public static Command Create()
    {
        var command = new Command("migrate", "Bring the database's schema up to date.");
        command.SetDatabaseAction(
            async (parsed, database, cancellationToken) =>
            {
                var applied = await Migrator.MigrateAsync(database, cancellationToken);
                await parsed.Output().WriteLineAsync(
                    applied.Count == 0 ? "The database is up to date." : $"Applied {string.Join(", ", applied)}.");
            },
            needsSchema: false);
        return command.WithExamples("migrate");
    }
}
