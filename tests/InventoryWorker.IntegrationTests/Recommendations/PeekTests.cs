using InventoryWorker.IntegrationTests.Servers;
using InventoryWorker.IntegrationTests.Support;

namespace InventoryWorker.IntegrationTests.Recommendations;

[Collection(UsesServers.Name)]
public sealed class PeekTests(TestServers servers)
{
    [Fact]
    public async Task Peek_shows_the_latest_revision_and_leaves_every_message_for_purchasing()
    {
        await using var scene = await Scene.StartAsync(servers);
        await scene.SendAsync(
            scene.Event("item.updated", "2026-01-05", "'sku':'A','supplier':'Acme','override':{'reorderPoint':20,'lotSize':50}"),
            scene.Event("stock.counted", "2026-01-05", "'sku':'A','onHand':10"));
        await scene.SettleAsync();
        await scene.SendAsync(scene.Event("demand.recorded", "2026-01-06", "'sku':'A','quantity':45"));
        await scene.SettleAsync();
        Assert.Equal(["order.recommended", "order.recommended"], scene.Broker.Received
            .Select(message => message.GetProperty("type").GetString()).Where(type => type?.Split('.')[0] is "order" or "alert"));

        var rows = (await WorkerProgram.RunAsync(scene.Site, "peek", "--wait", "60", "--format", "csv")).TrimEnd().Split("\r\n");

        Assert.StartsWith("Acme,A,100,,-35,0,", Assert.Single(rows[1..]), StringComparison.Ordinal);
        await Eventually.TrueAsync(
            async () => await scene.Broker.Channel.MessageCountAsync("purchasing") == 2, "both revisions to be back");
    }
}
