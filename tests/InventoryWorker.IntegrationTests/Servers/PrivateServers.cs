using System.Text.RegularExpressions;

namespace InventoryWorker.IntegrationTests.Servers;

/// <summary>The system's own PostgreSQL and RabbitMQ, run by scripts/servers.</summary>
internal sealed partial class PrivateServers(ServerExtras? extras) : IServerPair
{
    // scripts/test names a folder that it clears up even when the tests are interrupted.
    private readonly string folder = Path.Combine(
        Environment.GetEnvironmentVariable("INVENTORY_TEST_STATE") ?? Repository.PathOf(".servers"), $"servers-{Guid.NewGuid():N}");

    public async Task<ServerAddresses> StartAsync()
    {
        if (extras is not null)
        {
            var added = Directory.CreateDirectory(Path.Combine(folder, "extras")).FullName;
            var pem = Path.Combine(added, "server.pem");
            await File.WriteAllTextAsync(pem, extras.ServerPem);
            await File.WriteAllTextAsync(Path.Combine(added, "rabbitmq.conf"), extras.RabbitMqSettings("127.0.0.1", pem));
        }

        var settings = Export().Matches(await RunAsync("start")).ToDictionary(line => line.Groups[1].Value, line => line.Groups[2].Value);
        return ServerAddresses.Read(settings.GetValueOrDefault) ?? throw new InvalidOperationException("scripts/servers printed nothing.");
    }

    public Task CrashAsync(Server server) => RunAsync("crash", NameOf(server));

    public Task RestartAsync(Server server) => RunAsync("start", NameOf(server));

    public async ValueTask DisposeAsync()
    {
        if (Directory.Exists(folder))
        {
            await RunAsync("remove");
        }
    }

    private static string NameOf(Server server) => server == Server.Postgres ? "postgres" : "rabbitmq";

    [GeneratedRegex(@"^export (\w+)='(.*)'$", RegexOptions.Multiline)]
    private static partial Regex Export();

    private Task<string> RunAsync(string command, string server = "both") =>
        ExternalProgram.RunAsync(Repository.PathOf("scripts/servers"), command, folder, server);
}
