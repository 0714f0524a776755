using System.Globalization;
using System.Text.Json;
using InventoryWorker.Contracts;
using InventoryWorker.IntegrationTests.Servers;
using InventoryWorker.IntegrationTests.Support;

namespace InventoryWorker.IntegrationTests.Recommendations;

/// <summary>Faults that replenishment systems are known for, each an item of its own, sent as JSON to the worker and to `plan`.</summary>
[Collection(UsesServers.Name)]
public sealed class KnownFaultTests(TestServers servers)
{
    private const string Thursday = "2026-04-02";
    private const string Usual = "'override':{'reorderPoint':20,'orderUpTo':50}";

    private static readonly (string Sku, string Terms, string Count, decimal? Ordered)[] Cases =
    [
        ("one lot", "'override':{'reorderPoint':20,'lotSize':50}", "10", 50),
        ("three lots", "'override':{'reorderPoint':5,'lotSize':5}", "0,'backorders':5", 15),
        ("on order", Usual, "5", 35),
        ("closed early", Usual, "5", null),
        ("resent by the ERP", Usual, "5", 45),
        ("history loaded", "'override':{'reorderPoint':39,'orderUpTo':50}", "40", null),
        ("slipped", "'override':{'reorderPoint':20,'orderUpTo':60},'demand':{'family':'poisson','mean':2,'overDays':1}", "10", null),
        ("negative count", UpTo(10, 30), "-6", 30),
        ("backorders", UpTo(10, 30), "0,'backorders':6", 36),
        ("discontinued", $"{UpTo(5, 10)},'status':'discontinued'", "0", null),
        ("no history", "'price':1", "0", null),
        ("on hold", $"{Usual},'holdUntil':'2026-04-03'", "0", null),
        ("hold ends today", $"{Usual},'holdUntil':'{Thursday}'", "0", 50),
        ("packs of 0.3", "'override':{'reorderPoint':1,'orderUpTo':2.1},'packSize':0.3", "0", 2.1m),
        ("rounded up", $"{Usual},'packSize':12", "18", 36),
        ("never zero", $"{UpTo(2, 7)},'packSize':12", "0", 12),
        ("minimum order", $"{UpTo(0, 300)},'minimumOrder':2000", "0", 2000),
        ("price break", $"{UpTo(10, 200)},'price':11,'priceBreaks':{{'kind':'allUnits','tiers':[{{'from':201,'price':10.5}}]}}", "7", 201),
        ("bonus", $"{UpTo(0, 29)},'price':3,'packSize':1,'bonus':{{'buyPacks':10,'freePacks':2,'basis':'order'}}", "0", 29),
        ("minimum value", $"{UpTo(0, 46)},'price':10,'packSize':2,'supplier':'Bulk'", "0", 50),
        ("holiday", $"{Usual},'supplier':'Weekdays'", "0", 50),
    ];

    [Fact]
    public async Task The_worker_and_plan_both_give_the_right_answers()
    {
        await using var scene = await Scene.StartAsync(servers, new MovableClock($"{Thursday}T12:00:00Z"));
        var events = Events(scene);
        await scene.SendAsync(events);
        await scene.ReoptimizeAsync();

        AssertAnswers(scene.Broker.Received);
        AssertAnswers(await WorkerProgram.PlanAsync(scene.Site, DateOnly.Parse(Thursday, CultureInfo.InvariantCulture), events));
    }

    private static string UpTo(int reorderPoint, int level) => $"'override':{{'reorderPoint':{reorderPoint},'orderUpTo':{level}}}";

    private static string[] Events(Scene scene) =>
    [
        scene.Event("supplier.updated", "2026-03-01", "'supplier':'Bulk','minimumOrderValue':500"),
        scene.Event(
            "supplier.updated",
            "2026-03-01",
            "'supplier':'Weekdays','leadTimeDays':3,'workingDays':['mon','tue','wed','thu','fri'],'holidays':['2026-04-03']"),
        .. Cases.Select(one => scene.Event("item.updated", "2026-03-01", $"'sku':'{one.Sku}',{one.Terms}")),
        .. Cases.Select(one => scene.Event("stock.counted", Thursday, $"'sku':'{one.Sku}','onHand':{one.Count}")),
        scene.Event("item.updated", Thursday, "'sku':'resent by the ERP','source':'erp','name':'Bolt'"),
        scene.Event("demand.recorded", "2025-06-01", "'sku':'history loaded','quantity':900,'kind':'history'"),
        scene.Event("order.updated", Thursday, "'sku':'on order','orderId':'1','status':'open','quantity':10"),
        scene.Event("order.updated", Thursday, "'sku':'closed early','orderId':'1','status':'closed','quantity':45,'receivedQuantity':45"),
        scene.Event("order.updated", Thursday, "'sku':'slipped','orderId':'1','status':'open','quantity':50,'expectedOn':'2026-05-11'"),
    ];

    private static void AssertAnswers(IReadOnlyList<JsonElement> messages)
    {
        var lines = messages.OfType<OrderRecommended>(OrderRecommended.TypeName).SelectMany(order => order.Lines)
            .ToDictionary(line => line.Sku);
        var policies = messages.OfType<PolicyRecommended>(PolicyRecommended.TypeName).ToDictionary(policy => policy.Sku);
        var alerts = messages.OfType<AlertRaised>(AlertRaised.TypeName).Where(alert => alert.Sku is not null);

        Assert.Equal(
            Cases.Select(one => (one.Sku, one.Ordered)), Cases.Select(one => (one.Sku, lines.GetValueOrDefault(one.Sku)?.Quantity)));
        Assert.Equal((4, new DateOnly(2026, 4, 8)), (lines["bonus"].FreeQuantity, lines["holiday"].ExpectedOn));
        Assert.Contains("minimum order value", lines["minimum value"].Reason);
        Assert.Equal((PolicyStatus.NoHistory, PolicyStatus.Discontinued), (policies["no history"].Status, policies["discontinued"].Status));
        Assert.StartsWith("Stock of slipped lasts 5 days", Assert.Single(alerts).Message);
    }
}
