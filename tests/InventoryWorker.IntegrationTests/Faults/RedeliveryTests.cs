using InventoryWorker.IntegrationTests.Servers;
using InventoryWorker.IntegrationTests.Support;
using RabbitMQ.Client;

namespace InventoryWorker.IntegrationTests.Faults;

[Collection(UsesServers.Name)]
public sealed class RedeliveryTests(TestServers servers)
{
    private const int DefaultLimitOfRabbitMq4 = 20;
    private const int Deliveries = 30;

    [Theory]
    [InlineData("inventory-worker.events")]
    [InlineData("purchasing")]
    public async Task A_message_outlasts_more_failed_deliveries_than_a_queue_with_the_usual_limit_allows(string queue)
    {
        await using var site = await servers.CreateSiteAsync();
        await (await TestWorker.StartAsync(site)).DisposeAsync();
        await using var broker = await TestBroker.ConnectAsync(site.RabbitMq);
        var usual = new Dictionary<string, object?> { ["x-queue-type"] = "quorum", ["x-delivery-limit"] = DefaultLimitOfRabbitMq4 };
        await broker.Channel.QueueDeclareAsync("control", durable: true, exclusive: false, autoDelete: false, usual);

        Assert.Equal(DefaultLimitOfRabbitMq4 + 1, await CountFailedDeliveriesAsync(broker.Channel, "control"));
        Assert.Equal(Deliveries, await CountFailedDeliveriesAsync(broker.Channel, queue));
    }

    /// <summary>A second message waits behind the first, so its arrival shows that the first was dropped.</summary>
    private static async Task<int> CountFailedDeliveriesAsync(IChannel channel, string queue)
    {
        await channel.BasicPublishAsync("", queue, "failing"u8.ToArray());
        await channel.BasicPublishAsync("", queue, "next"u8.ToArray());
        var count = 0;
        while (count < Deliveries && await channel.BasicGetAsync(queue, autoAck: false) is { } message)
        {
            if (message.Body.Span.SequenceEqual("next"u8))
            {
                break;
            }

            await channel.BasicRejectAsync(message.DeliveryTag, requeue: true);
            count++;
        }

        return count;
    }
}
