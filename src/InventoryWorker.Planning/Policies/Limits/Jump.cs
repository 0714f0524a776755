using InventoryWorker.Planning.Costing;
using InventoryWorker.Planning.Policies.Search;

namespace InventoryWorker.Planning.Policies.Limits;

/// <summary>One item's two policies on either side of the shadow prices.</summary>
/// <param name="Item">Its place in the location.</param>
/// <param name="Model">Its terms.</param>
/// <param name="First">One policy.</param>
/// <param name="Second">The other.</param>
/// <param name="Share">How far from the first towards the second the limits would be met.</param>
internal sealed record Jump(int Item, ItemModel Model, Choice First, Choice Second, double Share)
{
    private const double Apart = 1e-9;

    public static Jump? Largest(SearchItem[] items, (Plan Plan, double Weight)[] mixture, SharedLimits limits)
    {
        double Size(Resources change) => Enumerable.Range(0, Resources.Count)
            .Sum(limit => double.IsFinite(limits.Amounts[limit]) ? Math.Abs(change[limit]) / limits.Sizes[limit] : 0);

        var jumps =
            from other in mixture.Skip(1)
            from i in Enumerable.Range(0, items.Length)
            let first = mixture[0].Plan.Choices[i]
            let second = other.Plan.Choices[i]
            where first.Exists && second.Exists && Size(first.Use - second.Use) > Apart
            orderby Size(first.Use - second.Use) * Math.Sqrt(other.Weight) descending
            select new Jump(i, items[i].Model, first, second, other.Weight / (other.Weight + mixture[0].Weight));
        return jumps.FirstOrDefault();
    }

    /// <summary>Two confinements that share out all of the item's policies, with one of these two in each.</summary>
    public Confinement[] Sides(Confinement now)
    {
        if (First.Periodic != Second.Periodic)
        {
            return [now with { Periodic = false }, now with { Periodic = true }];
        }

        var (shorter, longer) = (Math.Min(First.Days, Second.Days), Math.Max(First.Days, Second.Days));
        if (longer - shorter < 1e-5 * longer)
        {
            var safety = (First.Cover.Safety + Second.Cover.Safety) / 2;
            return [now with { MostSafety = safety }, now with { LeastSafety = safety }];
        }

        // A price edge between them is the cause of the jump.
        var edge = Model.Price.TierEdges.Select(lot => lot / Model.UnitsPerDay)
            .LastOrDefault(days => days > shorter * (1 + Apart) && Grid.AtMost(days, longer));
        var cut = edge > 0 ? edge : First.Days + (Math.Clamp(Share, 0.05, 0.95) * (Second.Days - First.Days));
        return [now with { MostDays = cut * (1 - Apart) }, now with { LeastDays = cut }];
    }
}
