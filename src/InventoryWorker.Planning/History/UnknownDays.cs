using InventoryWorker.Contracts;

namespace InventoryWorker.Planning.History;

/// <summary>The days of one item's history on which no record does not mean no demand.</summary>
internal sealed class UnknownDays
{
    private const byte Known = 0;
    private const byte OutOfStock = 1;
    private const byte Silent = 2;

    private readonly byte[] states;
    private readonly int firstDay;

    /// <summary>Starts from the days on which any of the item's feeds was reporting.</summary>
    public UnknownDays(List<Feed> feeds, DateOnly asOf, int firstDay, int length)
    {
        (this.firstDay, states) = (firstDay, new byte[length]);
        Array.Fill(states, Silent);
        foreach (var feed in feeds)
        {
            var from = feed.Heard.First;
            foreach (var outage in feed.Outages)
            {
                Mark(from.DayNumber, outage.First.DayNumber - 1, Known);
                from = outage.Last.AddDays(1);
            }

            Mark(from.DayNumber, feed.KnownUntil(asOf).DayNumber, Known);
        }
    }

    /// <summary>A total speaks for its whole period, even when it is dated a few days into it.</summary>
    public void AddTotal(DayRange period) => Mark(period.First.DayNumber, period.Last.DayNumber, Known);

    /// <param name="daily">Demand from daily records, on the same days.</param>
    public void AddStockOut(DayRange stockOut, HashSet<int> lostDays, double[] daily)
    {
        var first = Math.Max(stockOut.First.DayNumber, firstDay);
        var last = Math.Min(stockOut.Last.DayNumber, firstDay + daily.Length - 1);

        // A sender that reports lost demand has reported all of it; and up to a sale there was stock, whatever the books said.
        if (first <= last && !lostDays.Any(day => day >= first && day <= last))
        {
            Mark(first + daily.AsSpan(first - firstDay, last - first + 1).LastIndexOfAnyExcept(0) + 1, last, OutOfStock);
        }
    }

    /// <summary>A period that is known for less than half its days becomes NaN. One known for more is scaled up to its length.</summary>
    public void Apply(double[] values, PeriodGrid grid, int first)
    {
        if (!states.AsSpan().ContainsAnyExcept(Known))
        {
            return;
        }

        for (var i = 0; i < values.Length; i++)
        {
            if (grid.Period == DemandPeriod.Day)
            {
                values[i] = states[i] == Known ? values[i] : double.NaN;
                continue;
            }

            var days = states.AsSpan((grid.Start(first + i).DayNumber - firstDay)..(grid.Start(first + i + 1).DayNumber - firstDay));
            var known = days.Count(Known);
            values[i] = 2 * known < days.Length ? double.NaN : values[i] * ((double)days.Length / known);
        }
    }

    public List<LeftOutDays> Ranges(DateOnly from)
    {
        var ranges = new List<LeftOutDays>();
        for (int start = from.DayNumber - firstDay, end; start < states.Length; start = end)
        {
            end = states.AsSpan(start).IndexOfAnyExcept(states[start]) is >= 0 and var run ? start + run : states.Length;
            if (states[start] != Known)
            {
                var days = new DayRange(DateOnly.FromDayNumber(firstDay + start), DateOnly.FromDayNumber(firstDay + end - 1));
                ranges.Add(new(days, states[start] == Silent ? LeftOutReason.SilentFeed : LeftOutReason.OutOfStock));
            }
        }

        return ranges;
    }

    private void Mark(int first, int last, byte state)
    {
        var (from, to) = (Math.Max(first - firstDay, 0), Math.Min(last + 1 - firstDay, states.Length));
        if (from < to)
        {
            states.AsSpan(from..to).Fill(state);
        }
    }
}
