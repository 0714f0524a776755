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

    private static readonly double[] CentringSteps = [0.04, 0.12, 0.3];
    private static readonly double[] RepairSteps = [0.03, 0.1, 0.3, 1, 3, 10, 100, 1e4, 1e7];
    private static readonly double[] FillingSteps = [0.05, 0.2, 0.5, 1];

    private readonly LocationSearch _search;
    private readonly SharedLimits _limits;
    private readonly Resources _prices;
    private readonly Choice[] _choices;
    private readonly Precision _precision;
    private Totals _totals;
    private Stage _stage;
    private double _step;

    private LimitWalk(LocationSearch search, SharedLimits limits, Plan start)
    {
        (_search, _limits, _prices, _choices, _totals) = (search, limits, start.Prices, [.. start.Choices], start.Totals);
        _precision = search.Precision == Precision.Exhaustive ? Precision.Exact : Precision.Interpolated;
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

    private bool Done => _stage == Stage.Repair
        ? _limits.Excess(_totals.Use) == 0
        : Distance(0) + Distance(1) <= Negligible * _limits.Money || (_stage == Stage.Fill && _limits.Excess(_totals.Use) > 0);

    public static Plan From(LocationSearch search, SharedLimits limits, Plan start)
    {
        var walk = new LimitWalk(search, limits, start);
        walk.Run(Stage.Centre, CentringSteps);
        walk.Run(Stage.Repair, RepairSteps);
        walk.Run(Stage.Fill, FillingSteps);
        return start with { Choices = walk._choices, Totals = search.Sum(walk._choices) };
    }

    private void Run(Stage stage, double[] steps)
    {
        _stage = stage;
        foreach (var step in steps)
        {
            _step = step;
            foreach (var supplier in _search.Suppliers.TakeWhile(_ => !Done))
            {
                _search.CancellationToken.ThrowIfCancellationRequested();
                if (supplier.MayGroup && (step >= 0.3 || supplier.Grouping == Grouping.Joint))
                {
                    Regroup(supplier);
                }

                MoveItems(supplier);
            }
        }
    }

    private double Distance(int limit) => _prices[limit] > 0 ? _prices[limit] * Math.Abs(_totals.Use[limit] - _limits.Amounts[limit]) : 0;

    private double Price(int limit, Resources use) => use[limit] > _limits.Amounts[limit]
        ? _prices[limit] + (_step * (_prices[limit] > 0 ? _prices[limit] : _limits.NaturalPrice(limit) / 10))
        : _prices[limit] * (_stage == Stage.Repair ? 1 : 1 - _step);

    private Resources Offer() => new(Price(0, _totals.Use), Price(1, _totals.Use));

    /// <summary>Cost, with excess charged a step above its shadow price and slack credited a step below.</summary>
    private double Merit(Totals totals) => totals.Cost + Charge(0, totals.Use) + Charge(1, totals.Use);

    private double Charge(int limit, Resources use) => Price(limit, use) is > 0 and var price ? price * (use[limit] - _limits.Amounts[limit]) : 0;

    private bool Accept(double costChange, Resources useChange, Resources offer)
    {
        var after = _totals with { Cost = _totals.Cost + costChange, Use = _totals.Use + useChange };
        var helps = _stage switch
        {
            Stage.Centre => Merit(after) < Merit(_totals),
            Stage.Repair => _limits.Excess(after.Use) < _limits.Excess(_totals.Use) && costChange + useChange.Times(offer) < 0,
            _ => costChange < 0 && _limits.Excess(after.Use) == 0,
        };
        _totals = helps ? after : _totals;
        return helps;
    }

    private void Regroup(Supplier supplier)
    {
        var offer = Offer();
        var current = _choices.AsSpan(supplier.First, supplier.Items.Length);
        var proposed = new Choice[current.Length];
        LocationSearch.Solve(supplier, new Pass(offer, _precision), proposed);
        LocationSearch.CostInFull(supplier, offer, proposed);
        var (before, after) = (supplier.Sum(current), supplier.Sum(proposed));
        if (after.Unsolved == before.Unsolved && Accept(after.Cost - before.Cost, after.Use - before.Use, offer))
        {
            proposed.CopyTo(current);
        }
    }

    private void MoveItems(Supplier supplier)
    {
        var own = new ArraySegment<Choice>(_choices, supplier.First, supplier.Items.Length);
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
            var moved = answer.Exists && (answer.Days != current.Days || answer.BaseDays != current.BaseDays || answer.Periodic != current.Periodic);
            if (!(moved && Try(supplier.First + i, answer, offer)) && item.Model is { WeighsShortage: true, Volume: > 0 })
            {
                Try(supplier.First + i, current, offer);
            }
        }
    }

    private Choice Answer(Supplier supplier, SearchItem item, double baseDays, Resources offer)
    {
        var pass = new Pass(offer, _precision);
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
        var exact = _search.Items[index].At(cycle.Periodic, cycle.Days, new Pass(offer, Precision.Exact));
        var proposed = exact with { BaseDays = cycle.BaseDays, OrderCost = cycle.OrderCost };
        var current = _choices[index];
        var accepted = exact.Exists && Accept(proposed.Value(default) - current.Value(default), proposed.Use - current.Use, offer);
        _choices[index] = accepted ? proposed : current;
        return accepted;
    }
}
