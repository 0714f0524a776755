using InventoryWorker.Contracts;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;

namespace Samples;

public static class PurchasingSetup
{
    public static IServiceCollection AddPurchasing(this IServiceCollection services, Uri broker) =>
        services.AddSingleton<Buyer>().AddMassTransit(bus =>
        {
            bus.DisableUsageTelemetry();
            bus.UsingRabbitMq((context, rabbit) =>
            {
                rabbit.Host(broker);
                rabbit.ReceiveEndpoint("purchasing", queue =>
                {
                    // The worker has declared and bound this queue, and sends plain JSON.
                    queue.ConfigureConsumeTopology = false;
                    queue.SetQuorumQueue();
                    queue.SetQueueArgument("x-delivery-limit", int.MaxValue);
                    queue.UseRawJsonDeserializer(RawSerializerOptions.Default, isDefault: true);
                    queue.ConcurrentMessageLimit = 1;
                    queue.Instance(context.GetRequiredService<Buyer>());
                });
            });
        });
}

// A real buyer keeps both tables in its database, and saves them together with the purchase order.
public sealed class Buyer : IConsumer<OrderRecommended>, IConsumer<OrderWithdrawn>, IConsumer<AlertRaised>
{
    private readonly Dictionary<string, int> revisions = [];
    private readonly Dictionary<(string RecommendationId, string Sku), OrderUpdated> bought = [];

    public async Task Consume(ConsumeContext<OrderRecommended> context)
    {
        var order = context.Message;
        foreach (var line in IsLatest(order.RecommendationId, order.Revision) ? order.Lines : [])
        {
            // Each id and SKU is bought once. Seeing it again only repeats the answer.
            bought.TryAdd((order.RecommendationId, line.Sku), new OrderUpdated
            {
                Source = "purchasing",
                Id = Guid.NewGuid().ToString(),
                OccurredAt = DateTimeOffset.UtcNow,
                Location = order.Location,
                Sku = line.Sku,
                OrderId = $"PO-{order.RecommendationId}",
                Status = OrderStatus.Open,
                Quantity = line.Quantity,
                ExpectedOn = line.ExpectedOn,
                RecommendationId = order.RecommendationId,
            });
            await context.Publish(bought[(order.RecommendationId, line.Sku)]);
        }
    }

    public Task Consume(ConsumeContext<OrderWithdrawn> context) =>
        Task.FromResult(IsLatest(context.Message.RecommendationId, context.Message.Revision));

    public Task Consume(ConsumeContext<AlertRaised> context) => Console.Out.WriteLineAsync(context.Message.Message);

    private bool IsLatest(string id, int revision) => revision == (revisions[id] = Math.Max(revisions.GetValueOrDefault(id), revision));
}
