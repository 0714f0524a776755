namespace InventoryWorker.Planning.Policies.Search;

/// <summary>Puts all of a supplier's items on one cycle. An item whose terms rule that cycle out orders alone.</summary>
internal static class JointSearch
{
    private const double RippleStep = 1e-4;
    private const int RipplesEachSide = 200;

    public static void Solve(Supplier supplier, Pass pass, Span<Choice> choices)
    {
        var searches = Array.ConvertAll(supplier.Items, item => new ItemSearch(item, pass));
        var members = Array.ConvertAll(searches, search => new Member(search, pass, supplier, imposed: true));
        var days = BestCycle(supplier, pass, members, searches);
        var joined = 0;
        for (var i = 0; i < members.Length; i++)
        {
            choices[i] = days > 0 ? members[i].EveryTime(days) : default;
            joined += choices[i].Exists ? 1 : 0;
        }

        for (var i = 0; i < members.Length; i++)
        {
            var alone = supplier.OrderCost + supplier.Items[i].Model.OwnOrderCost;
            if (choices[i].Exists && joined == 1)
            {
                // Alone, it has no interval at all if its least order outlasts the longest.
                choices[i] =
                    searches[i].Best(periodic: true, supplier.Items[i].Range(periodic: true), alone, double.PositiveInfinity, null);
            }

            if (!choices[i].Exists)
            {
                // A branch of the search may not break up a group that the terms hold together.
                var confined = supplier.Items[i].Confinement != Confinement.None && supplier.Items[i].Model.Terms.ReviewDays is null
                    && supplier.Items[i].Model.Terms.Review != Contracts.ReviewKind.Continuous;
                choices[i] = confined ? default : searches[i].Alone(alone);
            }
        }
    }

    private static double BestCycle(Supplier supplier, Pass pass, Member[] members, ItemSearch[] searches)
    {
        var bases = BaseCycles.For(members, pass.Precision);
        int Seats(double days) => members.Count(member => member.Range.Holds(days));
        var seats = Array.ConvertAll(bases, Seats);
        var mostSeats = seats.DefaultIfEmpty().Max();
        var open = bases.Where((_, i) => seats[i] == mostSeats).ToArray();
        if (open.Length == 0)
        {
            return 0;
        }

        var seated = Enumerable.Range(0, members.Length).Where(i => members[i].Range.Holds(open[0]) || members[i].Range.Holds(open[^1]));
        if (seated.All(i => searches[i].Item.Model.AssumesLot && searches[i].IsSettled(members[i].Range)))
        {
            return open.LastOrDefault(days => days <= Math.Ceiling(supplier.Items[0].Model.AssumedLotDays), open[0]);
        }

        // An item that cannot be costed at any cycle must not spoil every cycle for the rest.
        var sound = members.Where(member => member.EveryTime(open[0]).Exists || member.Item.Confinement != Confinement.None
            || !member.Range.Holds(open[0])).ToArray();
        double Value(double days) =>
            supplier.SharedCost(days) + sound.Sum(member => member.Range.Holds(days) ? member.EveryTimeValue(days) : 0);
        double LeastValue(double days) => supplier.SharedCost(days) + sound.Sum(member => member.LeastEveryTimeValue(days));

        // Coarsely first, so that the cheap bound can rule out most cycles.
        var best = (Index: 0, Value: double.PositiveInfinity);
        var stride = Math.Max(open.Length / 12, 1);
        foreach (var i in Enumerable.Range(0, open.Length).OrderBy(i => i % stride != 0))
        {
            if (LeastValue(open[i]) < best.Value && Value(open[i]) is var value && value < best.Value)
            {
                best = (i, value);
            }
        }

        var bracket = new CycleRange(open[Math.Max(best.Index - 1, 0)], open[Math.Min(best.Index + 1, open.Length - 1)], 0);
        if (!supplier.Items[0].Model.Options.WholeDays)
        {
            return Refine(Value, bracket, (open[best.Index], best.Value), supplier.Items.Any(item => item.Model.Demand.WholeUnits));
        }

        // The days between the rungs of a ladder, as long as they leave no more items out.
        double Between(double days) => Seats(days) == mostSeats ? Value(days) : double.PositiveInfinity;
        return LineSearch.Refine(Between, bracket with { Step = 1 }, (open[best.Index], best.Value), tolerance: 0).Days;
    }

    /// <summary>Between whole days, whole-unit levels put ripples on the cost, so those are scanned before the last sections.</summary>
    private static double Refine(Func<double, double> value, CycleRange bracket, (double Days, double Value) best, bool ripples)
    {
        best = LineSearch.Refine(value, bracket, best, 1e-8);
        if (!ripples)
        {
            return best.Days;
        }

        var step = best.Days * RippleStep;
        var lowest = Enumerable.Range(-RipplesEachSide, 2 * RipplesEachSide).Select(i => best.Days + (i * step)).Where(bracket.Holds)
            .Select(days => (Days: days, Value: value(days))).MinBy(point => point.Value);
        return LineSearch.Refine(value, bracket.Between(lowest.Days - step, lowest.Days + step), lowest, 1e-8).Days;
    }
}
