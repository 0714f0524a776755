using InventoryWorker.Contracts;
using static InventoryWorker.Planning.Tests.Ledger.Events;

namespace InventoryWorker.Planning.Tests.Ordering;

public sealed class QuantityTests
{
    private static readonly ItemUpdated Perishable = UpTo(40, 100) with { Demand = PerDay(2), ShelfLifeDays = 10, LeadTimeDays = 3 };

    private readonly Desk desk = new();

    [Theory]
    [InlineData(1, 2.1, 0, 0.3, 2.1)]
    [InlineData(1, 2.100001, 0, 0.3, 2.4)]
    [InlineData(20, 50, 18, 12, 36)]
    [InlineData(2, 7, 0, 12, 12)]
    [InlineData(20, 50, 20, 1, 30)]
    public void A_target_is_rounded_up_to_exact_packs(decimal reorderPoint, decimal level, decimal stock, decimal pack, decimal expected) =>
        Assert.Equal(expected, desk.Send(UpTo(reorderPoint, level) with { PackSize = pack }, Count(stock)).Line().Quantity);

    [Fact]
    public void A_reason_rounds_its_figures_and_the_line_does_not()
    {
        var line = desk.Send(UpTo(30, 34.7816m) with { PackSize = 0.125m }, Count(24.75m)).Line();

        Assert.Equal((10.125m, 34.7816m), (line.Quantity, line.OrderUpTo));
        Assert.EndsWith("so 10.03 are needed to reach 34.78, rounded up to 10.125 in packs of 0.125.", line.Reason);
    }

    [Fact]
    public void Without_a_pack_only_whole_demand_gives_whole_orders()
    {
        desk.Send(UpTo(20, 50) with { Demand = PerDay(2) }, UpTo(20, 50, "B"), Sale(0.5m, "B"));
        desk.Wait(1);
        desk.Plan();

        Assert.Equal(45, desk.Send(Count(5.5m)).Line().Quantity);
        Assert.Equal(44.5m, desk.Send(Count(5.5m, "B")).Line().Quantity);
    }

    [Fact]
    public void A_minimum_order_is_bought_and_the_policy_is_costed_at_it()
    {
        // Alone, the economic lot would be sqrt(2 x 10 x 4,500 / 1) = 300.
        var demand = new StatedDemand { Family = DemandFamily.Normal, Mean = 4_500, Sd = 0, OverDays = 365 };
        desk.Send(Item() with { Demand = demand, OrderCost = 10, HoldingCostPerYear = 1, MinimumOrder = 2_000 }, Count(0));

        Assert.Equal(2_000, desk.Plan().Line().Quantity);
        Assert.Equal((2_000, 22.5m), (desk.PolicyOf(A)?.LotSize, desk.PolicyOf(A)?.AnnualCost?.Ordering));
        Assert.Equal(2_004, desk.Send(UpTo(0, 300, "B") with { MinimumOrder = 2_000, PackSize = 12 }, Count(0, "B")).Line().Quantity);
    }

    [Theory]
    [InlineData(PriceBreakKind.AllUnits, 10.5, 201, 2_110.5)]
    [InlineData(PriceBreakKind.AllUnits, 10.9, 193, 2_123)]
    [InlineData(PriceBreakKind.Incremental, 5, 193, 2_123)]
    public void A_price_break_is_taken_when_its_invoice_is_lower(PriceBreakKind kind, decimal price, decimal quantity, decimal value)
    {
        var order = desk.Send(UpTo(10, 200) with { Price = 11, PriceBreaks = Break(201, price, kind) }, Count(7)).Recommended();

        Assert.Equal((quantity, value), (order.Lines[0].Quantity, order.Value));
    }

    // 193 x 0.10 = 19.30 is saved. The 8 extra units wait 193 / 30 days, and cost 0.28 at a holding cost of 2, or 28 at 200.
    [Theory]
    [InlineData(201, 2, 201)]
    [InlineData(201, 200, 193)]
    [InlineData(150, 2, 193)]
    public void A_break_that_the_policy_rests_on_is_taken_when_the_saving_beats_the_holding(int lot, int holding, int expected)
    {
        desk.Send(
            Item() with { Price = 11, PriceBreaks = Break(201, 10.9m), HoldingCostPerYear = holding, Demand = PerDay(30) }, Count(107));

        Assert.Equal(expected, desk.Adopt(PeriodicTests.Weekly(A, 300) with { LotSize = lot }).Line().Quantity);
    }

    [Theory]
    [InlineData(29, 29, 4)]
    [InlineData(10, 12, 2)]
    [InlineData(23, 24, 4)]
    [InlineData(9, 9, 0)]
    public void Free_packs_are_part_of_the_quantity_and_of_the_position(int need, int quantity, int free)
    {
        var terms = UpTo(need - 1, need) with { Price = 3, PackSize = 1, Bonus = new() { BuyPacks = 10, FreePacks = 2 } };
        var order = desk.Send(terms, Count(0)).Recommended();

        Assert.Equal((quantity, free, 3 * (quantity - free)), (order.Lines[0].Quantity, order.Lines[0].FreeQuantity, order.Value));
        desk.Send(TakeUp(order)).OnlyWithdrawal(WithdrawalReasons.TakenUp);
    }

    [Fact]
    public void Free_packs_take_up_space()
    {
        var terms = UpTo(0, 40) with { Price = 3, PackSize = 1, Volume = 1, Bonus = new() { BuyPacks = 10, FreePacks = 2 } };
        var line = desk.Send(Location() with { Capacity = 29 }, terms, Count(0)).Line();

        Assert.Equal((29, 4), (line.Quantity, line.FreeQuantity));
    }

    [Theory]
    [InlineData(45, null, 24)]
    [InlineData(null, 250, 24)]
    [InlineData(54, 360, 36)]
    [InlineData(20, null, 12)]
    [InlineData(null, 50, 12)]
    public void Capacity_and_capital_cap_an_order_but_never_below_a_pack(int? capacity, int? capital, int expected)
    {
        var terms = UpTo(20, 50) with { PackSize = 12, Volume = 1, Price = 10 };
        var messages = desk.Send(Location() with { Capacity = capacity, Capital = capital }, terms, Count(18));

        Assert.Equal(expected, messages.Line().Quantity);
        Assert.Equal(expected == 12, messages.OfType<AlertRaised>().Any(alert => alert.Kind == AlertKinds.LimitInfeasible));
    }

    [Fact]
    public void A_price_break_can_bring_a_larger_order_within_the_capital()
    {
        var terms = UpTo(0, 300) with { Price = 10, PackSize = 1, PriceBreaks = Break(200, 5) };

        Assert.Equal(220, desk.Send(Location() with { Capital = 1_100 }, terms, Count(0)).Line().Quantity);
    }

    [Fact]
    public void What_capital_cut_off_comes_in_the_next_round()
    {
        var order = desk.Send(Location() with { Capital = 200 }, UpTo(40, 100) with { Price = 10, PackSize = 1 }, Count(10)).Recommended();

        desk.Send(TakeUp(order)).NoOrder();
        Assert.Equal(20, desk.Wait(1).Line().Quantity);
    }

    [Theory]
    [InlineData(0, 20)]
    [InlineData(7, 27)]
    public void Shelf_life_caps_an_order_at_what_will_sell(int backorders, int expected) =>
        Assert.Equal(expected, desk.Send(Perishable, Count(0) with { Backorders = backorders }).Line().Quantity);

    [Fact]
    public void A_capped_order_is_not_followed_by_another_until_it_has_sold()
    {
        var order = desk.Send(Perishable, Count(10)).Recommended();

        desk.Send(TakeUp(order) with { ExpectedOn = desk.Today.AddDays(4) }).NoOrder();
        desk.Wait(4).Concat(desk.Send(Receipt(20), Sale(19))).NoOrder();
        Assert.Equal(20, desk.Send(Sale(1)).Line().Quantity);
    }

    [Fact]
    public void The_rest_of_a_capped_order_stays_within_the_cap()
    {
        var order = desk.Send(Perishable, Count(10)).Recommended();
        var rest = desk.Send(TakeUp(order, quantity: 12)).Recommended();

        Assert.Equal("A 8", rest.Quantities());
        desk.Send(TakeUp(rest)).Concat(desk.Wait(1)).NoOrder();
    }

    [Fact]
    public void A_least_purchase_beyond_the_shelf_life_is_recommended_with_one_alert()
    {
        var messages = desk.Send(Perishable with { PackSize = 24 }, Count(10));

        Assert.Equal(24, messages.Line().Quantity);
        Assert.Contains("shelf life", messages.Alert(AlertKinds.LimitInfeasible).Message);
        desk.Send(TakeUp(messages.Recommended())).NoOrder();
        Assert.IsType<OrderRecommended>(Assert.Single(desk.Send(Receipt(24)).Concat(desk.Wait(12)).Concat(desk.Send(Sale(24)))));
    }

    [Fact]
    public void Shelf_life_rules_out_a_price_break() => Assert.Equal(
        18, desk.Send(Perishable with { Override = UpTo(5, 18).Override, Price = 10, PriceBreaks = Break(25, 1) }, Count(0))
            .Line().Quantity);

    [Fact]
    public void Dates_and_cover_respect_working_days_and_holidays()
    {
        var thursday = new Desk(new DateOnly(2026, 4, 2));
        Weekday[] weekdays = [Weekday.Mon, Weekday.Tue, Weekday.Wed, Weekday.Thu, Weekday.Fri];
        thursday.Send(
            Supplier("S") with { LeadTimeDays = 3, WorkingDays = weekdays, Holidays = [new(2026, 4, 3)] },
            Item() with { Supplier = "S", Demand = PerDay(5), Review = ReviewKind.Continuous },
            Count(0));

        Assert.Equal(new DateOnly(2026, 4, 8), thursday.Plan().Line().ExpectedOn);
        Assert.Equal(6, thursday.PolicyOf(A)?.ProtectionDays);
    }
}
