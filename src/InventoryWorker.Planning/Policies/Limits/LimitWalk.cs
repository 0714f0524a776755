using InventoryWorker.Contracts;
using InventoryWorker.Planning.Policies.Search;

namespace InventoryWorker.Planning.Policies.Limits;

/// <summary>
/// Brings a plan that is near its limits onto them. Item by item, it offers prices a step above or below the shadow prices and
/// keeps the answers that help. Steps start small, so the items that mind least move first.
/// </summary>
internal sealed class LimitWalk
{
    // Slack or excess worth less than this share of the plan's cost is not worth another round.
    private const double Negligible = 2e-4;

    // In a large location the last of the slack takes several sweeps to spend, and most of it cannot be spent.
    private const double NegligibleWhenInterpolated = 1e-3;

    // A small excess is not mended by a jump that leaves slack worth more than this share, until smaller moves have had their turn.
    private const double MostOvershoot = 1e-3;
    private const double LastCautiousStep = 1;

    private static readonly double[] CentringSteps = [0.04, 0.12, 0.3];
    private static readonly double[] RepairSteps = [0.03, 0.1, 0.3, 1, 3, 10, 100, 1e4, 1e7];
    private static readonly double[] FillingSteps = [0.05, 0.2, 0.5, 1];

    private readonly LocationSearch search;
    private readonly SharedLimits limits;
    private readonly Resources prices;
    private readonly Choice[] choices;
    private readonly Precision precision;
    private Totals totals;
    private Stage stage;
    private double step;

    private LimitWalk(LocationSearch search, SharedLimits limits, Plan start)
    {
        (this.search, this.limits, prices, choices, totals) = (search, limits, start.Prices, [.. start.Choices], start.Totals);
        precision = search.Precision == Precision.Exhaustive ? Precision.Exact : Precision.Interpolated;
    }

    private enum Stage
    {
        /// <summary>Towards both limits at once, from either side.</summary>
        Centre,

        /// <summary>Back within the limits.</summary>
        Repair,

        /// <summary>Spending what is left.</summary>
        Fill,
    }

    private bool Done => stage switch
    {
        Stage.Centre => IsWithin(Negligible),
        Stage.Repair => limits.Excess(totals.Use) == 0,
        _ => limits.Excess(totals.Use) > 0
            || IsWithin(search.Precision == Precision.Interpolated ? NegligibleWhenInterpolated : Negligible),
    };

    public static Plan From(LocationSearch search, SharedLimits limits, Plan start)
    {
        var walk = new LimitWalk(search, limits, start);
        walk.Run(Stage.Centre, CentringSteps);
        walk.Run(Stage.Repair, RepairSteps);
        walk.Run(Stage.Fill, FillingSteps);
        return start with { Choices = walk.choices, Totals = search.Sum(walk.choices) };
    }

    private void Run(Stage stage, double[] steps)
    {
        this.stage = stage;
        foreach (var step in steps)
        {
            this.step = step;
            foreach (var supplier in search.Suppliers.TakeWhile(_ => !Done))
            {
                search.CancellationToken.ThrowIfCancellationRequested();
                if (supplier.MayGroup && (step >= 0.3 || supplier.Grouping == Grouping.Joint))
                {
                    Regroup(supplier);
                }

                MoveItems(supplier);
            }
        }
    }

    private bool IsWithin(double share) => Distance(totals.Use) <= share * limits.Money;

    /// <summary>What the slack and the excess are worth at the shadow prices.</summary>
    private double Distance(Resources use) => Distance(0, use) + Distance(1, use);

    private double Distance(int limit, Resources use) =>
        prices[limit] > 0 ? prices[limit] * Math.Abs(use[limit] - limits.Amounts[limit]) : 0;

    private double Price(int limit, Resources use) => use[limit] > limits.Amounts[limit]
        ? prices[limit] + (step * (prices[limit] > 0 ? prices[limit] : limits.NaturalPrice(limit) / 10))
        : prices[limit] * (stage == Stage.Repair ? 1 : 1 - step);

    private Resources Offer() => new(Price(0, totals.Use), Price(1, totals.Use));

    /// <summary>Cost, with excess charged a step above its shadow price and slack credited a step below.</summary>
    private double Merit(Totals plan) => plan.Cost + Charge(0, plan.Use) + Charge(1, plan.Use);

    private double Charge(int limit, Resources use) =>
        Price(limit, use) is > 0 and var price ? price * (use[limit] - limits.Amounts[limit]) : 0;

    private bool Accept(double costChange, Resources useChange, Resources offer)
    {
        var after = totals with { Cost = totals.Cost + costChange, Use = totals.Use + useChange };
        var helps = stage switch
        {
            Stage.Centre => Merit(after) < Merit(totals),
            Stage.Repair => limits.Excess(after.Use) < limits.Excess(totals.Use) && costChange + useChange.Times(offer) < 0
                && (step > LastCautiousStep || Distance(after.Use) - Distance(totals.Use) <= MostOvershoot * limits.Money),
            _ => costChange < 0 && limits.Excess(after.Use) == 0,
        };
        totals = helps ? after : totals;
        return helps;
    }

    private void Regroup(Supplier supplier)
    {
        var offer = Offer();
        var current = choices.AsSpan(supplier.First, supplier.Items.Length);
        var proposed = new Choice[current.Length];
        LocationSearch.Solve(supplier, new Pass(offer, precision), proposed);
        LocationSearch.CostInFull(supplier, offer, proposed);
        var (before, after) = (supplier.Sum(current), supplier.Sum(proposed));
        if (after.Unsolved == before.Unsolved && Accept(after.Cost - before.Cost, after.Use - before.Use, offer))
        {
            proposed.CopyTo(current);
        }
    }

    private void MoveItems(Supplier supplier)
    {
        var own = new ArraySegment<Choice>(choices, supplier.First, supplier.Items.Length);
        var firstBase = own.FirstOrDefault(choice => choice.BaseDays > 0).BaseDays;

        // Two members of each group keep their cycle, so that it stays a group with an order on every base day.
        var anchors = Enumerable.Range(0, own.Count).Where(i => own[i].BaseDays > 0).GroupBy(i => own[i].BaseDays)
            .SelectMany(group => group.OrderBy(i => own[i].Days).Take(2)).ToHashSet();
        for (var i = 0; i < own.Count && !Done; i++)
        {
            var (item, offer, current) = (supplier.Items[i], Offer(), own[i]);
            if (!current.Exists)
            {
                continue;
            }

            var keepsCycle = anchors.Contains(i) || (supplier.Grouping == Grouping.Joint && current.BaseDays > 0);
            var answer = keepsCycle ? current : Answer(supplier, item, current.BaseDays > 0 ? current.BaseDays : firstBase, offer);
            var moved = answer.Exists
                && (answer.Days != current.Days || answer.BaseDays != current.BaseDays || answer.Periodic != current.Periodic);
            if (!(moved && Try(supplier.First + i, answer, offer)) && item.Model is { WeighsShortage: true, Volume: > 0 })
            {
                Try(supplier.First + i, current, offer);
            }
        }
    }

    private Choice Answer(Supplier supplier, SearchItem item, double baseDays, Resources offer)
    {
        var pass = new Pass(offer, precision);
        if (baseDays == 0 || supplier.Grouping == Grouping.Joint)
        {
            return new ItemSearch(item, pass).Alone(supplier.OrderCost + item.Model.OwnOrderCost);
        }

        var member = new Member(new ItemSearch(item, pass), pass, supplier, imposed: false);
        var (multiple, skipping) = member.BestSkipping(baseDays);
        var joined = member.Join(baseDays, skipping < member.EveryTimeValue(baseDays) ? multiple : 1);
        return joined.Value(offer) < member.AloneValue ? joined : member.Alone;
    }

    private bool Try(int index, Choice cycle, Resources offer)
    {
        var exact = search.Items[index].At(cycle.Periodic, cycle.Days, new Pass(offer, Precision.Exact));
        var proposed = exact with { BaseDays = cycle.BaseDays, OrderCost = cycle.OrderCost };
        var current = choices[index];
        var accepted = exact.Exists && Accept(proposed.Value(default) - current.Value(default), proposed.Use - current.Use, offer);
        choices[index] = accepted ? proposed : current;
        return accepted;
    }
}
