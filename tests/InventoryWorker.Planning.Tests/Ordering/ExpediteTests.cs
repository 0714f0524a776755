using InventoryWorker.Contracts;
using static InventoryWorker.Planning.Tests.Ledger.Events;

namespace InventoryWorker.Planning.Tests.Ordering;

public sealed class ExpediteTests
{
    private readonly Desk desk = new();

    public ExpediteTests() => desk.Send(UpTo(20, 60) with { Demand = PerDay(2) }, Count(10), Due("1", 50, inDays: 4));

    [Fact]
    public void An_order_that_slips_is_expedited_once_and_not_bought_again()
    {
        Assert.Empty(desk.Subscriber.Alerts);
        var alert = Assert.IsType<AlertRaised>(Assert.Single(desk.Send(Due("1", 50, inDays: 39))));

        Assert.Equal((AlertKinds.Expedite, A), (alert.Kind, alert.Sku));
        Assert.StartsWith(
            "Stock of A lasts 5 days and runs out on 2026-03-07, but order 1 for 50 is not expected until 2026-04-10.", alert.Message);
        Assert.Empty(desk.Send(Sale(2)).Concat(desk.Wait(3)).Concat(desk.Send(Due("1", 50, inDays: 30))));
        desk.Send(Due("1", 50, inDays: 50)).Alert(AlertKinds.Expedite);
    }

    [Fact]
    public void A_run_of_sales_raises_the_alert_when_it_makes_the_order_late()
    {
        Assert.Empty(desk.Send(Sale(2)));
        desk.Send(Sale(1)).Alert(AlertKinds.Expedite);
    }

    [Fact]
    public void An_earlier_delivery_bridges_the_wait_for_a_later_one() => Assert.Empty(desk.Send(Due("2", 50, inDays: 30)));

    [Fact]
    public void An_overdue_order_is_reported_when_stock_runs_out()
    {
        Assert.Empty(desk.Wait(6));
        Assert.Contains("has run out, but order 1 for 50 was due on 2026-03-06", desk.Send(Sale(10)).Alert(AlertKinds.Expedite).Message);
    }

    private OrderUpdated Due(string orderId, decimal quantity, int inDays) =>
        Order(orderId, quantity) with { ExpectedOn = desk.Today.AddDays(inDays) };
}
