using InventoryWorker.Planning.Policies.Search;

namespace InventoryWorker.Planning.Policies.Limits;

/// <summary>A plan, whose prices are the shadow prices, and a cost that no plan within the limits can beat.</summary>
internal sealed record LimitedPlan(Plan Plan, double Bound);

/// <summary>Finds the cheapest plan within a location's capacity and capital, or failing that the nearest.</summary>
internal static class LimitSolver
{
    /// <summary>Exact costings that branch and bound may spend: about a second.</summary>
    public const long FullWork = 600_000;

    // Shares of the cost that policies can change.
    private const double RoughTolerance = 1e-2;
    private const double PriceTolerance = 3e-4;
    private const double GapWorthAnotherStart = 3e-3;

    public static LimitedPlan Solve(LocationSearch search, Resources amounts, long mostWork)
    {
        // A large location is not costed in full until its limits are known to leave room.
        var limited = double.IsFinite(amounts.Space) || double.IsFinite(amounts.Capital);
        var free = limited && search.Precision == Precision.Interpolated ? null : search.PlanAt(default);
        var totals = free?.Totals ?? search.Survey(new Pass(default, Precision.Interpolated));
        if (totals.Use.Within(amounts) && (free ??= search.PlanAt(default)).Totals.Use.Within(amounts))
        {
            return new LimitedPlan(free, free.Totals.Cost - free.Totals.Doubt);
        }

        var sizes = Resources.From(limit => totals.Use[limit] > 0 ? totals.Use[limit] : 1);
        var limits = new SharedLimits(amounts, sizes, totals.Cost > 0 ? totals.Cost : 1);
        var pricing = FindPrices(search, limits, search.Precision == Precision.Exact ? null : totals);
        if (!pricing.Infeasible)
        {
            return Fit(search, limits, pricing, search.PlanAt(pricing.Prices), mostWork);
        }

        // The nearest plan passes a limit by as little as it can, and is as cheap as that allows.
        var nearest = search.PlanAt(pricing.Prices);
        limits = limits with { Amounts = Resources.From(limit => Math.Max(amounts[limit], nearest.Totals.Use[limit])) };
        if (search.Precision != Precision.Exhaustive)
        {
            nearest = LimitWalk.From(search, limits, nearest);
            var unlimited = (free ?? search.PlanAt(default)).Totals;
            return new LimitedPlan(nearest, unlimited.Cost - unlimited.Doubt);
        }

        var (plan, bound) = new BranchAndBound(search, limits, nearest with { Prices = default }, mostWork).Run();
        return new LimitedPlan(plan, Math.Min(bound, plan.Totals.Cost));
    }

    private static PriceSearch FindPrices(LocationSearch search, SharedLimits limits, Totals? free)
    {
        var precision = search.Precision == Precision.Exhaustive ? Precision.Exact : Precision.Interpolated;
        Totals Survey(Resources prices) => search.Survey(new Pass(prices, precision));

        var rough = new PriceSearch(limits, Survey);
        rough.Add(default, free ?? Survey(default));
        rough.Run(RoughTolerance);
        if (rough.Infeasible || search.Precision == Precision.Exhaustive)
        {
            return rough;
        }

        // Safety stocks were measured at other prices of space. Those far out are measured again, which may void the surveys so far.
        var pricing = rough;
        if (search.Items.Count(item => item.Refresh(rough.Prices.Space)) > search.Items.Length / 50)
        {
            var again = new PriceSearch(limits, Survey);
            again.Add(rough.Prices, Survey(rough.Prices));
            if (Math.Abs(again.Value - rough.Value) > PriceTolerance * limits.Money)
            {
                pricing = again;
                foreach (var prices in rough.Mixture.Select(part => part.Prices).Where(prices => prices != rough.Prices).Distinct())
                {
                    pricing.Add(prices, Survey(prices));
                }
            }
        }

        pricing.Run(PriceTolerance);
        return pricing;
    }

    private static LimitedPlan Fit(LocationSearch search, SharedLimits limits, PriceSearch pricing, Plan start, long mostWork)
    {
        if (search.Precision == Precision.Exhaustive)
        {
            var (plan, proven) = new BranchAndBound(search, limits, start, mostWork).Run();
            return new LimitedPlan(plan, Math.Min(proven, plan.Totals.Cost));
        }

        double Bound(Plan plan) => plan.Totals.Value(plan.Prices) - plan.Totals.Doubt - limits.Worth(plan.Prices);
        var (best, bound) = (LimitWalk.From(search, limits, start), Bound(start));

        // A large supplier's change of cycle can leave the first plan far from the limits; one from the other side may do better.
        foreach (var (_, prices, _) in pricing.Mixture.Where(part => part.Prices != start.Prices))
        {
            var gap = best.Totals.Cost - (start.Totals.Value(start.Prices) - limits.Worth(start.Prices));
            if (gap > GapWorthAnotherStart * best.Totals.Cost || limits.Excess(best.Totals.Use) > 0)
            {
                var other = search.PlanAt(prices);
                bound = Math.Max(bound, Bound(other));
                other = LimitWalk.From(search, limits, other with { Prices = start.Prices });
                best = limits.Prefers(other.Totals, best.Totals) ? other : best;
            }
        }

        return new LimitedPlan(best, bound);
    }
}
