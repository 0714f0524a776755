using InventoryWorker.Planning.Costing;
using InventoryWorker.Planning.Policies.Search;

namespace InventoryWorker.Planning.Policies.Limits;

/// <summary>
/// Solves a handful of items under limits. Prices alone are not enough: a discount or a whole pack makes the plan jump over a
/// limit as its price rises. So the item that jumps most is confined to each side of its jump in turn, lowest bound first.
/// </summary>
internal sealed class BranchAndBound(LocationSearch search, SharedLimits limits, Plan start, long mostWork)
{
    // Shares of the cost that policies can change.
    private const double Gap = 2e-5;
    private const double PriceTolerance = 2e-6;

    private const int MaxBranches = 400;

    private static readonly double[] Shrinkages = [0, 1e-6, 1e-4, 1e-2];

    private readonly PriorityQueue<Branch, (double Value, int Order)> waiting = new();
    private readonly long lastWork = search.Items.Sum(item => item.Work) + mostWork;
    private Plan best = start;
    private double closedBound = double.PositiveInfinity;
    private int branches;

    private bool Spent => search.Items.Sum(item => item.Work) > lastWork;

    private double Cutoff => limits.Excess(best.Totals.Use) > 0
        ? double.PositiveInfinity
        : best.Totals.Cost - (Gap * Math.Abs(best.Totals.Cost));

    /// <summary>The best plan found, and a cost that no plan within the limits can beat.</summary>
    public (Plan Plan, double Bound) Run()
    {
        Open([.. search.Items.Select(_ => Confinement.None)], best.Prices, double.NegativeInfinity, double.NegativeInfinity);
        for (var i = 0; i < MaxBranches && (i == 0 || !Spent) && waiting.TryDequeue(out var branch, out var priority); i++)
        {
            if (priority.Value < Cutoff)
            {
                Explore(branch, walks: i == 0);
            }
            else
            {
                closedBound = Math.Min(closedBound, branch.Bound);
            }
        }

        Confine([.. search.Items.Select(_ => Confinement.None)]);
        return (best, waiting.UnorderedItems.Select(open => open.Element.Bound).Append(closedBound).Min());
    }

    private void Open(Confinement[] confinements, Resources prices, double value, double bound) =>
        waiting.Enqueue(new Branch(confinements, prices, bound), (value, branches++));

    private void Confine(Confinement[] confinements)
    {
        for (var i = 0; i < confinements.Length; i++)
        {
            search.Items[i].Confinement = confinements[i];
        }
    }

    private bool Consider(Plan plan)
    {
        var better = limits.Prefers(plan.Totals, best.Totals);
        best = better ? plan : best;
        return better;
    }

    private void Explore(Branch branch, bool walks)
    {
        Confine(branch.Confinements);
        var before = best;
        var plans = new List<Plan>();
        Totals Survey(Resources prices)
        {
            plans.Add(search.PlanAt(prices));
            Consider(plans[^1]);
            return plans[^1].Totals;
        }

        var pricing = new PriceSearch(limits, Survey);
        pricing.Add(branch.Prices, Survey(branch.Prices));
        if (plans[0].Totals.Unsolved > before.Totals.Unsolved)
        {
            return;
        }

        pricing.Run(PriceTolerance, () => !walks && (pricing.Value >= best.Totals.Cost && double.IsFinite(Cutoff) || Spent));
        if (pricing.Infeasible)
        {
            return;
        }

        var mixture = pricing.Mixture.Select(part => (Plan: plans[part.Survey], part.Weight)).ToArray();
        Blend(mixture);
        if (walks && pricing.Value < Cutoff)
        {
            Consider(LimitWalk.From(search, limits, mixture[0].Plan with { Prices = pricing.Prices }));
        }

        if (!ReferenceEquals(before, best) || walks)
        {
            best = best with { Prices = pricing.Prices == default ? before.Prices : pricing.Prices };
        }

        var bound = Math.Max(pricing.Bound, branch.Bound);
        if (pricing.Value >= Cutoff || Jump.Largest(search.Items, mixture, limits) is not { } jump)
        {
            closedBound = Math.Min(closedBound, bound);
            return;
        }

        foreach (var side in jump.Sides(branch.Confinements[jump.Item]))
        {
            Open([.. branch.Confinements.Select((other, i) => i == jump.Item ? side : other)], pricing.Prices, pricing.Value, bound);
        }
    }

    /// <summary>Where nothing jumps, use is linear in cycles and safety stocks, so their weighted average lands on the limits.</summary>
    private void Blend((Plan Plan, double Weight)[] mixture)
    {
        foreach (var shrinkage in Shrinkages)
        {
            Choice[] choices = [.. search.Items.Select((item, i) =>
                Blend(item, [.. mixture.Select(part => (part.Plan.Choices[i], part.Weight))], shrinkage))];
            var plan = mixture[0].Plan with { Choices = choices, Totals = search.Sum(choices) };
            var regrouped =
                choices.Where((choice, i) => choice.BaseDays > 0 && choices.Count(other => other.BaseDays == choice.BaseDays) < 2).Any();
            if (!regrouped && limits.Excess(plan.Totals.Use) == 0)
            {
                Consider(plan);
                return;
            }
        }
    }

    private static Choice Blend(SearchItem item, (Choice Choice, double Weight)[] parts, double shrinkage)
    {
        var main = parts[0].Choice;
        if (!main.Exists)
        {
            return main;
        }

        double Average(Func<Choice, double> amount) => parts.All(part => Grid.Same(amount(part.Choice), amount(main)))
            ? amount(main)
            : parts.Sum(part => part.Weight * amount(part.Choice)) * (1 - shrinkage);
        var range = item.Range(main.Periodic, imposed: true);
        var baseDays = main.BaseDays > 0 && range.Step == 0 ? Average(choice => choice.BaseDays) : main.BaseDays;
        var days = main.BaseDays > 0
            ? Math.Round(main.Days / main.BaseDays) * baseDays
            : Math.Max(Grid.Down(Average(choice => choice.Days), range.Step), parts.Min(part => part.Choice.Days));

        var confinement = item.Confinement;
        item.Confinement = confinement with { MostSafety = Average(choice => choice.Cover.Safety) + 1e-9 };
        var blended = item.At(main.Periodic, days, new Pass(default, Precision.Exhaustive));
        item.Confinement = confinement;

        // A service floor may ask a little more than the average.
        blended = blended.Exists ? blended : item.At(main.Periodic, days, new Pass(new Resources(1e30, 0), Precision.Exhaustive));
        return blended.Exists && range.Holds(days) ? blended with { BaseDays = baseDays, OrderCost = main.OrderCost } : default;
    }

    private sealed record Branch(Confinement[] Confinements, Resources Prices, double Bound);
}
