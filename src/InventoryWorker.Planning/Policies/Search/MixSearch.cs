using System.Numerics;

namespace InventoryWorker.Planning.Policies.Search;

/// <summary>
/// The cheapest mix of groups and lone items for one supplier: the joint replenishment problem with integer multiples
/// (Goyal, 1974; Silver, 1976). A handful of items try every partition; more open one group at a time, best saving first.
/// </summary>
internal sealed class MixSearch
{
    /// <summary>Partitions are searched over subsets, of which this many items have 256.</summary>
    public const int MostPartitionedItems = 8;

    // With multiples, even a second group seldom pays.
    private const int MostGroups = 8;

    private readonly Supplier supplier;
    private readonly Pass pass;
    private readonly Member[] members;
    private readonly double mostSaving;
    private readonly List<Column> columns = [];

    private MixSearch(Supplier supplier, Pass pass)
    {
        (this.supplier, this.pass) = (supplier, pass);
        members = Array.ConvertAll(supplier.Items, item => new Member(new ItemSearch(item, pass), pass, supplier, imposed: false));
        mostSaving = members.Select((member, i) => Math.Max(Saving(i, member.LowestFrom(0)), 0)).Sum();
    }

    /// <summary>Fills in the choices, and returns a value that no grouping can beat; infinity if they are best or none is wanted.</summary>
    public static double Solve(Supplier supplier, Pass pass, Span<Choice> choices)
    {
        var search = new MixSearch(supplier, pass);
        var partitions = supplier.Items.Length <= MostPartitionedItems && pass.Precision != Precision.Interpolated;
        search.Tabulate(partitions);
        for (var i = 0; i < choices.Length; i++)
        {
            choices[i] = search.members[i].Alone;
        }

        foreach (var (column, seated) in partitions ? search.BestPartition() : search.GreedyGroups())
        {
            search.Seat(column, seated, choices);
        }

        return partitions || !pass.Bounds ? double.PositiveInfinity : search.Bound();
    }

    /// <summary>Costs every member on each base cycle, up to where no longer base can help.</summary>
    private void Tabulate(bool partitions)
    {
        var bestSaving = 0.0;
        foreach (var days in BaseCycles.For(members, pass.Precision))
        {
            var column = Measure(days);
            var (saving, possible) = (-column.Shared, 0.0);
            for (var i = 0; i < members.Length; i++)
            {
                saving += Math.Max(column.Saving[i], 0);
                possible += Math.Max(Math.Max(column.Saving[i], Saving(i, members[i].LowestFrom(days))), 0);
            }

            columns.Add(column);
            bestSaving = Math.Max(bestSaving, supplier.Anchors == 1 && !partitions ? saving - AnchorCost(column) : 0);
            if (possible <= bestSaving)
            {
                break;
            }
        }
    }

    private Column Measure(double days)
    {
        var count = members.Length;
        var column = new Column(days, supplier.SharedCost(days), new double[count], new double[count], new int[count]);
        for (var i = 0; i < count; i++)
        {
            var member = members[i];

            // An item that loses more than a whole group could save will not anchor one, and need not be costed.
            var hopeless = pass.Precision != Precision.Interpolated
                && member.LeastEveryTimeValue(days) + column.Shared > member.AloneValue + mostSaving;
            var everyTime = hopeless ? double.PositiveInfinity : member.EveryTimeValue(days);
            var (multiple, skipping) = member.BestSkipping(days);
            column.EveryTimeSaving[i] = Saving(i, everyTime);
            column.Saving[i] = Saving(i, Math.Min(everyTime, skipping));
            column.Multiple[i] = skipping < everyTime ? (int)Math.Min(multiple, int.MaxValue) : 1;
        }

        return column;
    }

    private double Saving(int member, double value) =>
        members[member].Alone.Exists ? members[member].AloneValue - value : double.NegativeInfinity;

    /// <summary>What is lost by making enough items join every order, when the rest join only if they gain.</summary>
    private double AnchorCost(Column column) => Anchors(column, i => Math.Max(column.Saving[i], 0)).Cost;

    /// <summary>The members that lose least by joining every order. <paramref name="otherwise"/> is NaN for those not at hand.</summary>
    private (int First, int Second, double Cost) Anchors(Column column, Func<int, double> otherwise)
    {
        var first = (Index: -1, Cost: double.PositiveInfinity);
        var second = first;
        for (var i = 0; i < members.Length; i++)
        {
            var cost = otherwise(i) - column.EveryTimeSaving[i];
            (first, second) = cost < first.Cost ? ((i, cost), first) : cost < second.Cost ? (first, (i, cost)) : (first, second);
        }

        return supplier.Anchors == 1 ? (first.Index, -1, first.Cost) : (first.Index, second.Index, first.Cost + second.Cost);
    }

    private List<(Column Column, int[] Members)> GreedyGroups()
    {
        var opened = new List<Column>();
        var home = new Column?[members.Length];
        var saved = new double[members.Length];
        var anchored = new bool[members.Length];
        for (var round = 0; round < MostGroups; round++)
        {
            var best = (Column: (Column?)null, Gain: 0.0, First: -1, Second: -1);
            foreach (var column in columns.Where(column => !opened.Contains(column)))
            {
                var gain = -column.Shared;
                for (var i = 0; i < saved.Length; i++)
                {
                    gain += anchored[i] ? 0 : Math.Max(column.Saving[i] - saved[i], 0);
                }

                if (gain > best.Gain)
                {
                    var (first, second, cost) = Anchors(column, i => anchored[i] ? double.NaN : Math.Max(column.Saving[i], saved[i]));
                    best = gain - cost > best.Gain ? (column, gain - cost, first, second) : best;
                }
            }

            if (best.Column is not { } chosen)
            {
                break;
            }

            opened.Add(chosen);
            for (var i = 0; i < saved.Length; i++)
            {
                var anchors = i == best.First || i == best.Second;
                if (anchors || (!anchored[i] && chosen.Saving[i] > saved[i]))
                {
                    (home[i], saved[i], anchored[i]) = (chosen, chosen.Saving[i], anchors);
                }
            }
        }

        return [.. opened.Select(column => (column, Enumerable.Range(0, home.Length).Where(i => home[i] == column).ToArray()))];
    }

    /// <summary>The best base for every subset, then the best way to split the items into subsets.</summary>
    private List<(Column Column, int[] Members)> BestPartition()
    {
        var subsets = 1 << members.Length;
        var group = new (Column? Column, double Saving)[subsets];
        var sums = new double[subsets];
        foreach (var column in columns)
        {
            sums[0] = -column.Shared;
            for (var set = 1; set < subsets; set++)
            {
                sums[set] = sums[set & (set - 1)] + column.Saving[BitOperations.TrailingZeroCount(set)];
                if (BitOperations.PopCount((uint)set) > 1 && sums[set] > group[set].Saving)
                {
                    var subset = set;
                    var saving = sums[set] - Anchors(column, i => (subset >> i & 1) == 1 ? column.Saving[i] : double.NaN).Cost;
                    group[set] = saving > group[set].Saving ? (column, saving) : group[set];
                }
            }
        }

        var split = new (int Part, double Saving)[subsets];
        for (var set = 1; set < subsets; set++)
        {
            var lowest = set & -set;
            split[set] = (lowest, split[set ^ lowest].Saving);
            for (var part = set; part > 0; part = (part - 1) & set)
            {
                var saving = group[part].Saving + split[set ^ part].Saving;
                split[set] = (part & lowest) != 0 && group[part].Column is not null && saving > split[set].Saving
                    ? (part, saving)
                    : split[set];
            }
        }

        var groups = new List<(Column, int[])>();
        for (var set = subsets - 1; set > 0; set ^= split[set].Part)
        {
            var part = split[set].Part;
            if (group[part].Column is { } column)
            {
                groups.Add((column, [.. Enumerable.Range(0, members.Length).Where(i => (part >> i & 1) == 1)]));
            }
        }

        return groups;
    }

    private void Seat(Column column, int[] seated, Span<Choice> choices)
    {
        if (seated.Length == 1)
        {
            return;
        }

        var (first, second, _) = Anchors(column, i => Array.BinarySearch(seated, i) >= 0 ? column.Saving[i] : double.NaN);
        int Multiple(int i) => i == first || i == second ? 1 : column.Multiple[i];
        var days = column.Days;
        if (!supplier.Items[0].Model.Options.WholeDays)
        {
            double Value(double cycle) =>
                supplier.SharedCost(cycle) + seated.Sum(i => members[i].Join(cycle, Multiple(i)).Value(pass.Prices));
            days = LineSearch.Refine(Value, new CycleRange(days / 1.12, days * 1.12, 0), (days, Value(days)), 1e-8).Days;
        }

        foreach (var i in seated)
        {
            choices[i] = members[i].Join(days, Multiple(i));
        }
    }

    private double Bound()
    {
        var solved = Array.FindAll(members, member => member.Alone.Exists);
        return solved.Length == 0
            ? 0
            : solved.Sum(member => member.AloneValue)
                - GroupingBound.MostSaving(Array.ConvertAll(solved, member => member.SavingsByBase()), supplier.SharedCost);
    }

    /// <summary>One base cycle: its shared cost, and what each member saves on it against ordering alone.</summary>
    private sealed class Column(double days, double shared, double[] saving, double[] everyTimeSaving, int[] multiple)
    {
        public double Days => days;

        public double Shared => shared;

        public double[] Saving => saving;

        public double[] EveryTimeSaving => everyTimeSaving;

        public int[] Multiple => multiple;
    }
}
