using Xunit.Abstractions;

namespace InventoryWorker.Planning.Tests.Ordering;

public sealed class SimulatedYearTests(ITestOutputHelper output)
{
    private const int Seed = 2026;

    [Fact]
    public void With_a_prompt_buyer_service_is_what_the_policies_promised()
    {
        var year = Run(Buyer.Prompt);
        Assert.Equal(0, year.Excessive);

        foreach (var isStated in new[] { true, false })
        {
            var shelves = year.Shelves.Where(shelf => shelf.Terms.Demand is not null == isStated).ToList();
            var cycles = Rates($"cycles, demand stated: {isStated}", shelves.Select(shelf => shelf.Cycles));
            var units = Rates($"units, demand stated: {isStated}", shelves.Select(shelf => shelf.Units));

            // Three standard errors. A learnt policy allows for a whole day's sales at once, so single customers may fare better.
            var margin = 3 * Math.Sqrt(cycles.Promised * (1 - cycles.Promised) / cycles.Trials);
            Assert.InRange(cycles.Served, cycles.Promised - margin, isStated ? cycles.Promised + margin : 1);
            Assert.InRange(units.Served, units.Promised - 0.01, isStated ? units.Promised + 0.01 : 1);
        }
    }

    [Theory]
    [InlineData(Buyer.Late)]
    [InlineData(Buyer.Partial)]
    [InlineData(Buyer.Silent)]
    public void Nothing_is_bought_twice_and_no_item_starves(Buyer buyer)
    {
        var year = Run(buyer);

        Assert.Equal(0, year.Excessive);
        Assert.All(year.Shelves, shelf => Assert.InRange((double)shelf.Units.Served / shelf.Units.Trials, 0.8, 1));
    }

    [Fact]
    public void With_no_buyer_no_need_is_ever_asked_for_under_a_second_id()
    {
        var year = Run(Buyer.Absent);

        Assert.InRange(year.RecommendationIds.Count, 6, year.Shelves.Count);
    }

    [Fact]
    public void A_buyer_who_breaks_the_rule_is_seen_to_buy_twice() => Assert.InRange(Run(Buyer.Careless).Excessive, 10, int.MaxValue);

    private SimulatedYear Run(Buyer buyer)
    {
        var year = new SimulatedYear(buyer, Seed).Run();
        output.WriteLine($"{buyer}: {year.Purchases} purchases, {year.Excessive} excessive, {year.RecommendationIds.Count} ids");
        Rates("units", year.Shelves.Select(shelf => shelf.Units));
        return year;
    }

    private (int Trials, double Served, double Promised) Rates(string name, IEnumerable<SimulatedYear.Tally> tallies)
    {
        var all = tallies.ToList();
        var trials = all.Sum(tally => tally.Trials);
        var (served, promised) = ((double)all.Sum(tally => tally.Served) / trials, all.Sum(tally => tally.Promised) / trials);
        output.WriteLine($"  {name}: {served:P1} of {trials} served, {promised:P1} promised");
        return (trials, served, promised);
    }
}
