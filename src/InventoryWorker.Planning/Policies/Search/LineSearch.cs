using InventoryWorker.Planning.Costing;

namespace InventoryWorker.Planning.Policies.Search;

/// <summary>
/// Minimises over cycles. Unlike a library's minimiser it keeps to whole packs or days, and takes an infinite value as "not here".
/// </summary>
internal static class LineSearch
{
    // Golden sections shrink any range of doubles below the finest tolerance within this many steps.
    private const int MaxSteps = 100;
    private const double GoldenShare = 0.3819660112501051;

    /// <summary>
    /// Narrows a bracket around its lowest known point by golden sections, until its ends are within a relative tolerance.
    /// </summary>
    public static (double Days, double Value) Refine(
        Func<double, double> value, CycleRange bracket, (double Days, double Value) best, double tolerance)
    {
        var (low, high) = (bracket.Least, bracket.Most);
        var gap = 1.5 * bracket.Step;
        for (var i = 0; i < MaxSteps && high - low > tolerance * best.Days; i++)
        {
            var (below, above) = (best.Days - low, high - best.Days);
            if (Math.Max(below, above) <= gap)
            {
                break;
            }

            var move = Math.Max(GoldenShare * Math.Max(below, above), bracket.Step);
            var days = Grid.Nearest(above > below ? best.Days + move : best.Days - move, bracket.Step);
            var found = value(days);
            if (found < best.Value)
            {
                (low, high) = days > best.Days ? (best.Days, high) : (low, best.Days);
                best = (days, found);
            }
            else
            {
                (low, high) = days > best.Days ? (low, days) : (days, high);
            }
        }

        return best;
    }

    /// <summary>Walks downhill from a guess by a factor at a time, then refines. For a range with one valley.</summary>
    public static (double Days, double Value) Descend(
        Func<double, double> value, CycleRange range, double guess, double factor, double tolerance)
    {
        var days = range.Nearest(guess);
        var best = (Days: days, Value: value(days));
        var (low, high) = (days, days);
        for (var i = 0; i < MaxSteps && best.Days < range.Most; i++)
        {
            high = range.Nearest(Math.Max(best.Days * factor, best.Days + range.Step));
            var found = value(high);
            if (!(found < best.Value))
            {
                break;
            }

            (low, best) = (best.Days, (high, found));
        }

        for (var i = 0; i < MaxSteps && best.Days <= days && best.Days > range.Least; i++)
        {
            low = range.Nearest(Math.Min(best.Days / factor, best.Days - range.Step));
            var found = value(low);
            if (!(found < best.Value))
            {
                break;
            }

            (high, best) = (best.Days, (low, found));
        }

        // A price edge often holds the best point: one look just inside shows that, and saves the sections.
        if (low < high && (best.Days == range.Least || best.Days == range.Most))
        {
            var inward = Math.Max(tolerance * best.Days, range.Step) * (best.Days == range.Least ? 1 : -1);
            if (!(value(range.Nearest(best.Days + inward)) < best.Value))
            {
                return best;
            }
        }

        return Refine(value, range with { Least = low, Most = high }, best, tolerance);
    }
}
