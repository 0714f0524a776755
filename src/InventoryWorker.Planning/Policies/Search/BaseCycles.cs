namespace InventoryWorker.Planning.Policies.Search;

/// <summary>The base cycles that a supplier's groups try, rising.</summary>
internal static class BaseCycles
{
    private const int DaysTriedOneByOne = 365;

    // Fixed and previous intervals are added to the ladder, shortest first, up to this many of each.
    private const int MostAdded = 8;

    // Steps of about a fifth, which cost at most 0.4% of a group's ordering and holding, on whole weeks where they can be.
    private static readonly double[] Ladder =
        [1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 17, 21, 24, 28, 35, 42, 49, 56, 70, 84, 98, 119, 147, 182, 224, 280, 365];

    public static double[] For(Member[] members, Precision precision)
    {
        var ranges = members.Select(member => member.Range).Where(range => !range.IsEmpty).ToArray();
        if (ranges.Length == 0)
        {
            return [];
        }

        var (least, most) = (ranges.Min(range => range.Least), ranges.Max(range => range.Most));
        IEnumerable<double> days;
        if (ranges[0].Step == 0)
        {
            days = Geometric(least, most, 1.12).Concat(members.SelectMany(member => member.Corners()));
        }
        else
        {
            var previous = members.Select(member => (double)(member.Item.PreviousReviewDays ?? 0)).Where(interval => interval > 0);
            days = (precision == Precision.Interpolated ? Ladder : Enumerable.Range(1, DaysTriedOneByOne).Select(day => (double)day))
                .Concat(Geometric(DaysTriedOneByOne, most, precision == Precision.Interpolated ? 1.2 : 1.02).Select(Math.Floor))
                .Concat(ranges.Select(range => range.Most).Distinct().Order().Take(MostAdded))
                .Concat(previous.Distinct().Order().Take(MostAdded));
        }

        return [.. days.Where(day => day >= least && day <= most).Distinct().Order()];
    }

    private static IEnumerable<double> Geometric(double least, double most, double factor) =>
        Enumerable.Range(0, most > least ? (int)Math.Log(most / least, factor) + 1 : 0).Select(step => least * Math.Pow(factor, step));
}
