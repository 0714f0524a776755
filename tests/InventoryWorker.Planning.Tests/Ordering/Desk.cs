using System.Text.Json;
using InventoryWorker.Contracts;
using InventoryWorker.Planning.History;
using InventoryWorker.Planning.Ledger;
using InventoryWorker.Planning.Ordering;
using InventoryWorker.Planning.Plans;
using InventoryWorker.Planning.Terms;

namespace InventoryWorker.Planning.Tests.Ordering;

/// <summary>
/// Drives the pure decisions as the worker does, on a clock of its own: a batch reviews only the items that it touches, and what is
/// remembered passes through JSON. After every step it checks that a review of everything would have nothing to add.
/// </summary>
internal sealed class Desk(DateOnly today)
{
    private static readonly TimeZoneInfo Zone = TimeZoneInfo.Utc;

    private readonly SortedDictionary<string, StoredItem> items = new(StringComparer.Ordinal);
    private readonly Dictionary<string, Recommendation> open = [];
    private readonly Dictionary<string, SupplierUpdated> suppliers = [];
    private LocationUpdated location = TermsMerge.Location("main", []);
    private int sent;
    private int ids;

    /// <summary>Starts on a Monday, which is also a review day of the 7-day cycle.</summary>
    public Desk()
        : this(new DateOnly(2026, 3, 2))
    {
    }

    public DateOnly Today { get; private set; } = today;

    public PlanningSettings Settings { get; init; } = new();

    /// <summary>Leaves out the check after a sale that needs no review, which keeps a simulated year quick.</summary>
    public bool SkipsQuietSales { get; init; }

    public Subscriber Subscriber { get; } = new();

    public PolicyRecommended? PolicyOf(string sku) => items[sku].Policy;

    public List<InventoryMessage> Send(params IEnumerable<InventoryEvent> events)
    {
        var batch = new Batch();
        foreach (var @event in events)
        {
            var at = new DateTimeOffset(Today, TimeOnly.MinValue, TimeSpan.Zero).AddMilliseconds(++sent);
            Store(
                new TimedEvent(@event with { Id = $"{sent}", OccurredAt = @event.OccurredAt == default ? at : @event.OccurredAt }), batch);
        }

        return batch.Skus.Count == 0 && SkipsQuietSales ? [] : Review(batch);
    }

    /// <summary>Moves the clock, and reviews every item at the start of each day.</summary>
    public List<InventoryMessage> Wait(int days) => [.. Enumerable.Range(0, days).SelectMany(_ =>
    {
        Today = Today.AddDays(1);
        return Review(Everything());
    })];

    /// <summary>Moves the clock with the worker down.</summary>
    public void Sleep(int days) => Today = Today.AddDays(days);

    public List<InventoryMessage> Plan()
    {
        var planned = items.Values.Select(item => new PlanItem(item.Terms, item.Log.ToBytes(), item.Ledger.StockOuts, item.Policy));
        return Adopt(LocationPlanner.Plan(new(location, suppliers, [.. planned], Today, Settings), CancellationToken.None).Policies);
    }

    public List<InventoryMessage> Adopt(params IEnumerable<PolicyRecommended> policies)
    {
        foreach (var policy in policies)
        {
            (items[policy.Sku].Policy, items[policy.Sku].AwaitsPolicy) = (policy, false);
        }

        return Review(Everything());
    }

    private static T ThroughJson<T>(T value) => JsonSerializer.Deserialize<T>(JsonSerializer.SerializeToUtf8Bytes(value))!;

    private Batch Everything() => new() { Skus = [.. items.Keys] };

    private void Store(TimedEvent timed, Batch batch)
    {
        switch (timed.Event)
        {
            case ItemEvent about:
                var item = items.TryGetValue(about.Sku, out var known) ? known : items[about.Sku] = new StoredItem(about.Sku);
                batch.Before.TryAdd(about.Sku, (item.Ledger.OnHand, item.Book.OnOrder));
                batch.Events.Add(timed);
                item.Add(timed);
                if (about is not DemandRecorded { Quantity: > 0 } || item.Ledger.OnHand <= item.Outcome.WatchOnHand)
                {
                    batch.Skus.Add(about.Sku);
                }

                batch.TakenUp.AddRange(about is OrderUpdated { RecommendationId: not null } order ? [order] : []);
                break;
            case RecommendationRejected rejection:
                batch.Rejections.Add(rejection);
                batch.Skus.UnionWith(open.GetValueOrDefault(rejection.RecommendationId)?.Message.Lines.Select(line => line.Sku) ?? []);
                break;
            case SupplierUpdated supplier:
                suppliers[supplier.Supplier] = supplier;
                batch.Skus.UnionWith(items.Keys);
                break;
            case LocationUpdated terms:
                location = terms;
                batch.Skus.UnionWith(items.Keys);
                break;
        }
    }

    private List<InventoryMessage> Review(Batch batch)
    {
        var result = Run(batch, []);
        if (result.SuppliersToLoad is [_, ..] wanted)
        {
            batch.Skus.UnionWith(items.Where(item => wanted.Contains(item.Value.Terms.Supplier)).Select(item => item.Key));
            result = Run(batch, [.. wanted]);
            Assert.Empty(result.SuppliersToLoad);
        }

        foreach (var (sku, outcome) in batch.Skus.Zip(result.Items))
        {
            items[sku].Outcome = outcome.Memory == items[sku].Outcome.Memory ? outcome : ThroughJson(outcome);
        }

        result.Closed.ToList().ForEach(id => Assert.True(open.Remove(id)));
        result.Saved.ToList().ForEach(saved => open[saved.Message.RecommendationId] = ThroughJson(saved));
        result.Messages.ToList().ForEach(Subscriber.Receive);
        Assert.All(items, item => Assert.Equal(Subscriber.HolderOf(item.Key)?.RecommendationId, item.Value.Outcome.RecommendationId));
        if (Run(Everything(), [.. suppliers.Keys]).Messages is [_, ..] again)
        {
            Assert.Fail($"A second review added {JsonSerializer.Serialize(again.Cast<object>())}");
        }

        return [.. result.Messages];
    }

    private OrderReviewResult Run(Batch batch, HashSet<string> complete)
    {
        var situations = batch.Skus.Select(sku =>
        {
            var item = items[sku];
            var (onHand, onOrder) = batch.Before.GetValueOrDefault(sku, (item.Ledger.OnHand, item.Book.OnOrder));
            var events = batch.Events.FindAll(timed => ((ItemEvent)timed.Event).Sku == sku);
            var news = StockNews.Of(events, item.Ledger.OnHand - onHand ?? 0, item.Book.OnOrder - onOrder, Today, Zone);
            var takenUp = batch.TakenUp.FindAll(order => order.Sku == sku);
            return new ItemSituation(
                item.Terms, item.Policy, item.AwaitsPolicy, item.Ledger.OnHand, item.Book.Lines, item.Outcome.Memory, news, takenUp);
        });
        var input = new OrderReviewInput(
            location, suppliers, [.. situations], [.. open.Values], batch.Rejections, Today, Settings, _ => $"r{++ids}");
        return OrderReview.Run(input with { CompleteSuppliers = complete });
    }

    private sealed class Batch
    {
        public SortedSet<string> Skus { get; init; } = [];

        public Dictionary<string, (decimal? OnHand, decimal OnOrder)> Before { get; } = [];

        public List<TimedEvent> Events { get; } = [];

        public List<OrderUpdated> TakenUp { get; } = [];

        public List<RecommendationRejected> Rejections { get; } = [];
    }

    private sealed class StoredItem(string sku)
    {
        private readonly List<TimedEvent> events = [];

        public ItemUpdated Terms { get; private set; } = TermsMerge.Item(sku, [], Zone);

        public StockLedger Ledger { get; private set; } = new();

        public OrderBook Book { get; private set; } = new([]);

        public DemandLog Log { get; } = new();

        public PolicyRecommended? Policy { get; set; }

        public bool AwaitsPolicy { get; set; }

        public ItemOutcome Outcome { get; set; } = new(ItemMemory.None, null, null);

        public void Add(TimedEvent timed)
        {
            events.Add(timed);
            if (timed.Event is ItemUpdated)
            {
                (Terms, AwaitsPolicy, Ledger) = (TermsMerge.Item(sku, events, Zone), true, new StockLedger());
            }

            var shortage = Terms.Shortage ?? ShortageKind.Backorder;
            if (timed.Event is ItemUpdated || !Ledger.TryApply(timed, Zone, shortage))
            {
                Ledger.Replay(events, Zone, shortage);
            }

            Book = timed.Event is OrderUpdated or GoodsReceived ? OrderBook.From(events, Zone) : Book;
            if (timed.Event is DemandRecorded demand)
            {
                Log.Add(demand, timed.DayIn(Zone));
            }
        }
    }
}
