using InventoryWorker.Planning.History;

namespace InventoryWorker.IntegrationTests.Faults;

/// <summary>Compares the database, and what the buyer heard, with the expectation. It reports every kind of difference at once.</summary>
internal sealed class Reconciliation(SiteDatabase database, Buyer buyer, Expectation expected)
{
    private readonly List<string> differences = [];

    private IEnumerable<int> Items => Enumerable.Range(0, expected.OnHand.Length);

    /// <summary>Returns the figures of a run in which all agrees.</summary>
    public async Task<string> CheckAsync(FaultPlan plan)
    {
        await CheckEventsAsync();
        await CheckStockAsync();
        await CheckHistoryAsync();
        await CheckOrdersAsync();
        await CheckMessagesAsync();
        await CheckRunsAsync(plan);
        Assert.True(differences.Count == 0, string.Join('\n', differences));
        return $"No difference in {expected.Stored} stored events, {expected.Rejected.Count} rejections, {plan.Items} stock levels, "
            + $"{expected.Demand.Count} days of history, {buyer.Answers} lines bought, {buyer.OpenLines.Count()} lines open, "
            + $"{buyer.Heard.Count} messages ({buyer.Repeats} repeats) "
            + $"and {await database.CountAsync("runs where summary is not null")} runs "
            + $"({await database.CountAsync("runs where attempt > 1")} begun more than once).";
    }

    private async Task CheckEventsAsync()
    {
        Compare("Stored events", [expected.Stored], [await database.CountAsync($"events where source = '{Workload.Source}'")]);
        Compare("Rejections", expected.Rejected, await database.TextsAsync("select coalesce(event_id, reason) from rejected_events"));
    }

    private async Task CheckStockAsync() => Compare(
        "Item, on hand, on order",
        Items.Select(item => (item, (decimal)expected.OnHand[item], Workload.IsBought(item) ? expected.Need(item) : 0m)),
        await database.QueryAsync(
            "select sku, on_hand, on_order from items", row => (Workload.ItemOf(row.GetString(0)), row.GetDecimal(1), row.GetDecimal(2))));

    private async Task CheckHistoryAsync()
    {
        var logs = await database.QueryAsync(
            "select sku, recent_demand from items union all select sku, log from items join demand_history on item_id = id",
            row => (Item: Workload.ItemOf(row.GetString(0)), Bytes: row.IsDBNull(1) ? [] : row.GetFieldValue<byte[]>(1)));
        var demand = new Dictionary<(int, DateOnly), double>();
        foreach (var (item, bytes) in logs)
        {
            for (var reader = new DemandLogReader(bytes); reader.Read();)
            {
                var day = (item, DateOnly.FromDayNumber(reader.Day));
                demand[day] = demand.GetValueOrDefault(day) + reader.Quantity;
            }
        }

        Compare(
            "Item, day, demand", expected.Demand.Select(day => (day.Key, (double)day.Value)), demand.Select(day => (day.Key, day.Value)));
    }

    private async Task CheckOrdersAsync()
    {
        var needs = Items.Where(item => expected.Need(item) > 0).ToLookup(Workload.IsBought, item => (item, (decimal)expected.Need(item)));
        Assert.True(needs.Count == 2, "The workload is too small to cause orders.");
        Compare("Item, bought", needs[true], Items.Select(item => (item, buyer.Bought[item])).Where(bought => bought.Item2 > 0));
        Compare("Item, open line as heard", needs[false], buyer.OpenLines.Select(line => (Workload.ItemOf(line.Sku), line.Quantity)));
        Compare("Item, open line as stored", needs[false], await database.QueryAsync(
            """
            select line ->> 'sku', (line ->> 'quantity')::numeric
            from recommendations, json_array_elements(state -> 'message' -> 'lines') as line
            """,
            row => (Workload.ItemOf(row.GetString(0)), row.GetDecimal(1))));
    }

    private async Task CheckMessagesAsync() => Compare(
        "Messages committed and heard",
        await database.TextsAsync(
            """
            select message ->> 'id' from message_log union all select message ->> 'id' from policy_revisions
            union all select summary ->> 'id' from runs where summary is not null and trigger <> 'termsChanged'
            """),
        buyer.Heard.Keys);

    private async Task CheckRunsAsync(FaultPlan plan)
    {
        Compare("Failed runs", [], await database.TextsAsync("select error from runs where status = 'failed'"));
        Compare("Nights planned twice", [], await database.TextsAsync(
            $"""
            select min(requested_at)::text from runs where trigger = 'scheduled'
            group by location_id, floor(extract(epoch from requested_at) / {plan.NightSeconds}) having count(*) > 1
            """));
        if (plan.Faults.Contains((Fault.KillWorker, Moment.Run))
            && await database.CountAsync("runs where attempt > 1 and summary is not null") == 0)
        {
            differences.Add("The run of the killed worker was never finished.");
        }
    }

    private void Compare<T>(string what, IEnumerable<T> wanted, IEnumerable<T> found)
        where T : notnull
    {
        var balance = wanted.Select(value => (Value: value, Sign: -1)).Concat(found.Select(value => (Value: value, Sign: 1)))
            .AggregateBy(entry => entry.Value, 0, (sum, entry) => sum + entry.Sign)
            .ToLookup(entry => Math.Sign(entry.Value), entry => entry.Key);
        if (balance[-1].Any() || balance[1].Any())
        {
            differences.Add($"{what}: {Some(balance[-1], "missing")}; {Some(balance[1], "unexpected")}.");
        }

        static string Some(IEnumerable<T> values, string kind) => $"{values.Count()} {kind} [{string.Join(", ", values.Take(3))}]";
    }
}
