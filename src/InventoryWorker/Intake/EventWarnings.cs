using InventoryWorker.Storage;

namespace InventoryWorker.Intake;

/// <summary>Collects a batch's warnings for one location, and saves each distinct one once with its count.</summary>
internal sealed class EventWarnings
{
    private readonly Dictionary<(string Sku, string Warning), long> counts = [];

    public EventWarnings(IEnumerable<FreshEvent> events) => Add("", events.SelectMany(e => e.Warnings));

    public void Add(string sku, IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            counts[(sku, warning)] = counts.GetValueOrDefault((sku, warning)) + 1;
        }
    }

    public async Task SaveAsync(Transaction transaction, string location, DateTimeOffset now)
    {
        if (counts.Count > 0)
        {
            await transaction.ExecuteAsync(
                """
                insert into event_warnings (location, last_seen_at, sku, warning, count)
                select $1, $2, * from unnest($3::text[], $4::text[], $5::int8[])
                on conflict (location, sku, warning)
                do update set count = event_warnings.count + excluded.count, last_seen_at = excluded.last_seen_at
                """,
                [location, now.UtcDateTime, counts.Column(c => c.Key.Sku), counts.Column(c => c.Key.Warning), counts.Column(c => c.Value)]);
        }
    }
}
