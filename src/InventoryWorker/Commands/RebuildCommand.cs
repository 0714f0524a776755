using System.CommandLine;
using InventoryWorker.Intake;
using InventoryWorker.Output;

namespace InventoryWorker.Commands;

internal static class RebuildCommand
{
    public static Command Create()
    {
        var (location, format) = (DatabaseCommand.LocationOption(), Choice.Format());
        var command = new Command("rebuild", "Derive stock, history and terms afresh from the stored events.") { location, format };
        command.SetDatabaseAction(async (parsed, database, cancellationToken) =>
        {
            var known = await database.QueryAsync(Rebuilder.Locations, [], row => row.GetString(0), cancellationToken);
            var table = new ResultTable(new("location", "Location"), new("items", "Items rebuilt"));
            foreach (var name in DatabaseCommand.Chosen(parsed.GetValue(location), known))
            {
                table.Add(name, await Rebuilder.RebuildAsync(database, name, DateTimeOffset.UtcNow, cancellationToken));
            }

            table.Write(parsed.Output(), parsed.GetValue(format));
        });
        return command.WithExamples("rebuild", "rebuild --location leeds");
    }
}
