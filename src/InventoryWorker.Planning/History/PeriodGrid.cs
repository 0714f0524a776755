using InventoryWorker.Contracts;

namespace InventoryWorker.Planning.History;

/// <summary>Cuts time into numbered periods, one of which starts on <paramref name="Anchor"/>.</summary>
/// <remarks>Numbers count from the year 1, so two grids with different anchors give nearly the same period the same number.</remarks>
internal readonly record struct PeriodGrid(DemandPeriod Period, DateOnly Anchor)
{
    /// <summary>The average length, in a year of 365 days.</summary>
    public static double DaysIn(DemandPeriod period) => period switch
    {
        DemandPeriod.Day => 1,
        DemandPeriod.Week => 7,
        DemandPeriod.Month => 365.0 / 12,
        _ => 365,
    };

    /// <summary>The last day of the period that starts on <paramref name="first"/>.</summary>
    public static DateOnly LastDayOf(DemandPeriod period, DateOnly first)
    {
        var grid = new PeriodGrid(period, first);
        return grid.Days(grid.NumberOf(first)).Last;
    }

    /// <summary>The grid that suits totals with these dates, some of which may have slipped past a weekend or a holiday.</summary>
    public static PeriodGrid Through(DemandPeriod period, IEnumerable<DateOnly> starts) => new(period, period switch
    {
        DemandPeriod.Week => starts.GroupBy(day => day.DayOfWeek).MaxBy(days => (days.Count(), days.Max()))!.Max(),
        DemandPeriod.Month => starts.MinBy(day => (day.Day, day)),
        _ => starts.MinBy(day => (day.DayOfYear, day)),
    });

    public int NumberOf(DateOnly day)
    {
        var number = Period switch
        {
            DemandPeriod.Day => day.DayNumber,
            DemandPeriod.Week => day.DayNumber / 7,
            DemandPeriod.Month => MonthNumber(day),
            _ => day.Year,
        };
        return Start(number) > day ? number - 1 : number;
    }

    public DateOnly Start(int number) => Period switch
    {
        DemandPeriod.Day => DateOnly.FromDayNumber(number),
        DemandPeriod.Week => DateOnly.FromDayNumber((number * 7) + (Anchor.DayNumber % 7)),
        DemandPeriod.Month => Anchor.AddMonths(number - MonthNumber(Anchor)),
        _ => Anchor.AddYears(number - Anchor.Year),
    };

    public DayRange Days(int number) => new(Start(number), Start(number + 1).AddDays(-1));

    private static int MonthNumber(DateOnly day) => (day.Year * 12) + day.Month - 1;
}
