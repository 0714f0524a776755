using System.Text;
using System.Text.Json;
using InventoryWorker.Contracts;
using InventoryWorker.IntegrationTests.Support;

namespace InventoryWorker.IntegrationTests.Faults;

/// <summary>
/// A purchasing service that hears every message. It keeps the buyer's one rule: it buys each recommendation id and SKU once, and answers.
/// </summary>
internal sealed class Buyer(string amqpUri, Workload workload) : IAsyncDisposable
{
    public const string Queue = "purchasing";

    private const int MessagesAtOnce = 500;

    private readonly PatientClient client = new(amqpUri);
    private readonly Dictionary<string, int> revisions = [];
    private readonly Dictionary<string, OrderRecommended> open = [];
    private readonly HashSet<(string, int)> answered = [];
    private readonly List<string> unsent = [];

    /// <summary>Bodies by message id.</summary>
    public Dictionary<string, string> Heard { get; } = [];

    public int Repeats { get; private set; }

    public int Answers => answered.Count;

    /// <summary>By item.</summary>
    public decimal[] Bought { get; } = new decimal[workload.Items];

    public IEnumerable<OrderLine> OpenLines => open.Values.SelectMany(order => order.Lines);

    /// <summary>Takes what waits in its queue, and answers it. False when nothing did.</summary>
    public Task<bool> WorkAsync() => client.UseAsync(async broker =>
    {
        var (taken, last) = (0, 0UL);
        while (taken < MessagesAtOnce && await broker.Channel.BasicGetAsync(Queue, autoAck: false) is { } delivery)
        {
            Hear(Encoding.UTF8.GetString(delivery.Body.Span));
            (taken, last) = (taken + 1, delivery.DeliveryTag);
        }

        var worked = taken + unsent.Count > 0;
        await AnswerAsync(broker);
        if (taken > 0)
        {
            await broker.Channel.BasicAckAsync(last, multiple: true);
        }

        return worked;
    });

    public ValueTask DisposeAsync() => client.DisposeAsync();

    private async Task AnswerAsync(TestBroker broker)
    {
        foreach (var answers in unsent.Chunk(1000))
        {
            await broker.SendAsync(Encoding.UTF8.GetBytes($"[{string.Join(',', answers)}]"), new() { Persistent = true });
        }

        unsent.Clear();
    }

    private void Hear(string body)
    {
        var message = JsonSerializer.Deserialize<JsonElement>(body);
        var id = message.GetProperty("id").ToString();
        if (!Heard.TryAdd(id, body))
        {
            Assert.Equal(Heard[id], body);
            Repeats++;
        }
        else if (message.TryGetProperty("recommendationId", out var property) && property.ToString() is var recommendation)
        {
            var revision = revisions[recommendation] = revisions.GetValueOrDefault(recommendation) + 1;
            Assert.True(revision == message.GetProperty("revision").GetInt32(), $"Revision {revision} should have come next, not {body}");
            open.Remove(recommendation);
            if (message.GetProperty("type").ValueEquals(OrderRecommended.TypeName))
            {
                Buy(Assert.IsType<OrderRecommended>(message.Deserialize<OrderRecommended>(JsonSerializerOptions.Web)));
            }
        }
    }

    private void Buy(OrderRecommended order)
    {
        open.Add(order.RecommendationId, order);
        foreach (var (item, quantity) in order.Lines.Select(line => (Workload.ItemOf(line.Sku), line.Quantity)))
        {
            if (Workload.IsBought(item) && answered.Add((order.RecommendationId, item)))
            {
                Bought[item] += quantity;
                unsent.Add(workload.Answer(order.RecommendationId, item, quantity));
            }
        }
    }
}
