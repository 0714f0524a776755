using System.CommandLine;
using InventoryWorker.Output;
using InventoryWorker.Recommendations;

namespace InventoryWorker.Commands;

internal static class RepublishCommand
{
    public static Command Create()
    {
        var (location, format) = (DatabaseCommand.LocationOption(), Choice.Format());
        var command = new Command("republish", "Send the current policies, open orders and last plan again.") { location, format };
        command.SetDatabaseAction(async (parsed, database, cancellationToken) =>
        {
            var table = new ResultTable(
                new("location", "Location"), new("policies", "Policies"), new("orders", "Orders"), new("plans", "Plans"));
            foreach (var name in DatabaseCommand.Chosen(parsed.GetValue(location), await database.LocationsAsync(cancellationToken)))
            {
                var (policies, orders, plans) = await Republisher.RepublishAsync(database, name, DateTimeOffset.UtcNow, cancellationToken);
                table.Add(name, policies, orders, plans);
            }

            table.Write(parsed.Output(), parsed.GetValue(format));
            await parsed.Error().WriteLineAsync("These are in the outbox, which a running worker sends.");
        });
        return command.WithExamples("republish", "republish --location leeds");
    }
}
