using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using InventoryWorker.Contracts;
using InventoryWorker.Messaging;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace InventoryWorker.IntegrationTests.Support;

/// <summary>A plain AMQP client, as a warehouse or a purchasing service in any language would be.</summary>
internal sealed class TestBroker(IConnection connection, IChannel channel) : IAsyncDisposable
{
    private readonly ConcurrentQueue<JsonElement> received = new();

    public IChannel Channel => channel;

    /// <summary>Everything that subscriptions have delivered so far, in order.</summary>
    public IReadOnlyList<JsonElement> Received => [.. received];

    public static async Task<TestBroker> ConnectAsync(string amqpUri)
    {
        var connection = await new ConnectionFactory { Uri = new Uri(amqpUri) }.CreateConnectionAsync();
        return new TestBroker(connection, await connection.CreateChannelAsync(new CreateChannelOptions(true, true)));
    }

    /// <summary>Binds a queue of its own to the worker's messages.</summary>
    public async Task SubscribeAsync(string bindingKey = "#")
    {
        var queue = await channel.QueueDeclareAsync();
        await channel.QueueBindAsync(queue, Topology.RecommendationsExchange, bindingKey);
        await ConsumeAsync(queue);
    }

    public async Task ConsumeAsync(string queue)
    {
        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += (_, delivery) =>
        {
            received.Enqueue(JsonSerializer.Deserialize<JsonElement>(delivery.Body.Span));
            return Task.CompletedTask;
        };
        await channel.BasicConsumeAsync(queue, autoAck: true, consumer);
    }

    public Task SendAsync(string body) => SendAsync(Encoding.UTF8.GetBytes(body));

    public async Task SendAsync(byte[] body, BasicProperties? properties = null) =>
        await channel.BasicPublishAsync(Topology.EventsExchange, "any.key", mandatory: true, properties ?? new BasicProperties(), body);

    public List<T> All<T>(string type) => received.OfType<T>(type);

    public Task<T> WaitForAsync<T>(string type, Func<T, bool>? wanted = null)
        where T : InventoryMessage => Eventually.GetAsync(() => Task.FromResult(All<T>(type).Find(m => wanted?.Invoke(m) ?? true)), type);

    public async ValueTask DisposeAsync()
    {
        await connection.AbortAsync();
        await connection.DisposeAsync();
    }
}
