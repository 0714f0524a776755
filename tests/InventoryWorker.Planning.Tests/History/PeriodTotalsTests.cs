using InventoryWorker.Contracts;
using static InventoryWorker.Planning.Tests.History.Sales;

namespace InventoryWorker.Planning.Tests.History;

public class PeriodTotalsTests
{
    [Fact]
    public void A_location_may_mix_days_weeks_months_and_years()
    {
        var demand = Estimate(
            1096,
            new Sales("day").Daily(1000, 96, _ => 2),
            new Sales("week").Totals(DemandPeriod.Week, Day(1068), 21, 21, 21, 21),
            new Sales("month").Totals(DemandPeriod.Month, Start, [.. Enumerable.Repeat(365m, 36)]),
            new Sales("year").Totals(DemandPeriod.Year, Start, 730, 730, 730));

        Assert.Equal([2, 3, 12, 2], demand.Items.Select(item => Math.Round(item.Summary!.MeanPerDay, 4)));
        Assert.All(demand.Items, item => Assert.Equal(new DateOnly(2020, 12, 31), item.Summary!.To));
        Assert.Null(demand.SilentSince);
    }

    [Fact]
    public void Of_a_total_and_the_live_sales_in_its_period_the_larger_counts() =>
        Assert.Equal([70, 90], Series(14, new Sales().Totals(DemandPeriod.Week, Start, 70, 70).On(3, 10).On(8, 50).On(13, 40)).Values);

    [Fact]
    public void An_unfinished_period_does_not_count() =>
        Assert.Equal([30, 40], Series(75, new Sales().Totals(DemandPeriod.Month, Start, 30, 40, 12)).Values);

    [Fact]
    public void A_total_that_has_not_come_yet_is_not_zero()
    {
        var item = new Sales().Totals(DemandPeriod.Month, Start, 30, 40);

        Assert.Equal([30, 40], Series(93, item, Staple(93)).Values);
        Assert.Null(Estimate(93, item).SilentSince);
        Assert.Equal(new DateOnly(2018, 3, 1), Estimate(130, item).SilentSince);
    }

    [Fact]
    public void A_period_without_a_row_is_zero_when_other_items_have_one()
    {
        var other = new Sales("B").Totals(DemandPeriod.Month, Start, 1, 1, 1);

        Assert.Equal([30, 0, 0], Series(90, new Sales().Totals(DemandPeriod.Month, Start, 30), other).Values);
    }

    [Fact]
    public void A_negative_total_comes_out_of_earlier_periods() =>
        Assert.Equal([6, 0, 0], Series(21, new Sales().Totals(DemandPeriod.Week, Start, 10, 3, -7)).Values);

    [Fact]
    public void Live_sales_continue_imported_months_until_they_can_stand_alone()
    {
        var item = new Sales().Totals(DemandPeriod.Month, Start, 60, 60).Daily(59, 200, _ => 2);

        Assert.Equal([60, 60, 62], Series(100, item).Values);
        Assert.Equal(Enumerable.Repeat(2.0, 200), Series(259, item).Values);
    }

    [Fact]
    public void After_going_live_an_item_without_sales_has_months_of_zero()
    {
        var live = new Sales("B").Daily(59, 61, _ => 2);

        Assert.Equal([5, 5, 0, 0], Series(120, new Sales().Totals(DemandPeriod.Month, Start, 5, 5), live).Values);
    }

    [Fact]
    public void Months_dated_on_their_first_working_day_stay_apart()
    {
        var item = new Sales().Totals(DemandPeriod.Month, Day(1), 1).Totals(DemandPeriod.Month, Day(31), 2)
            .Totals(DemandPeriod.Month, Day(61), 3);

        Assert.Equal([1, 2, 3], Series(95, item).Values);
    }
}
