using InventoryWorker.IntegrationTests.Servers;
using Xunit.Abstractions;

namespace InventoryWorker.IntegrationTests.Faults;

[Collection(UsesOwnServers.Name)]
public sealed class FaultTests(OwnServers own, ITestOutputHelper output)
{
    [Fact]
    public async Task Nothing_is_lost_or_doubled_while_workers_and_servers_fail()
    {
        var site = await own.Servers.CreateSiteAsync();
        await using (var database = new SiteDatabase(site))
        {
            // The worker must not depend on the server's setting for a commit to outlast a crash.
            await database.ExecuteAsync($"alter database {site.Name} set synchronous_commit = off");
        }

        await using var harness = new FaultHarness(own.Servers, site, FaultPlan.FromEnvironment(), Report);
        try
        {
            await harness.RunAsync();
        }
        catch
        {
            output.WriteLine(harness.Logs);
            throw;
        }
    }

    private void Report(string line)
    {
        output.WriteLine(line);

        // xunit holds a test's output back until it ends, which is too late for the long form.
        if (Environment.GetEnvironmentVariable("INVENTORY_FAULTS_PROGRESS") is { Length: > 0 } path)
        {
            File.AppendAllLines(path, [line]);
        }
    }
}
