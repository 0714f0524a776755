using InventoryWorker.Contracts;
using InventoryWorker.Planning.History;
using static System.FormattableString;

namespace InventoryWorker.Planning.Demand;

/// <summary>What a planner should know about the history behind a policy.</summary>
internal static class HistoryWarnings
{
    public static List<string> For(DemandSeries series, FeedCalendar calendar)
    {
        var warnings = new List<string>();
        var period = series.Grid.Period;
        var known = series.Values.Length - series.Values.AsSpan().Count(double.NaN);
        if (known < ShortHistory(period))
        {
            var unit = period.ToString().ToLowerInvariant() + (known == 1 ? "" : "s");
            warnings.Add(Invariant($"Only {known} {unit} of history: the demand estimate is rough, and may change quickly."));
        }

        if (series.LeftOut is [.., { Reason: LeftOutReason.OutOfStock } stockOut] && stockOut.Days.Last >= series.Days.Last)
        {
            warnings.Add(Invariant($"Out of stock since {stockOut.Days.First:yyyy-MM-dd}: those days are not counted as zero demand."));
        }
        else if (calendar.AsOf.DayNumber - series.Days.Last.DayNumber > 2 * PeriodGrid.DaysIn(period))
        {
            warnings.Add(Invariant($"Nothing is known of demand after {series.Days.Last:yyyy-MM-dd}: the last known demand is used."));
        }

        return warnings;
    }

    /// <summary>The periods of history below which an estimate is rough. The backtest scores no item with fewer.</summary>
    public static int ShortHistory(DemandPeriod period) => period switch
    {
        DemandPeriod.Day => 56,
        DemandPeriod.Week => 13,
        DemandPeriod.Month => 6,
        _ => 3,
    };
}
