namespace InventoryWorker.Planning.Forecasting;

/// <summary>One item's history as far as it has been read. Forecasts see only this, and so cannot see ahead.</summary>
internal sealed class ItemState(TimeScale scale, int first, int capacity, double? earlyCap)
{
    private const double LargestSeason = 5;

    // Running totals and the baseline before each period.
    private readonly double[] demandBefore = new double[capacity + 1];
    private readonly int[] knownBefore = new int[capacity + 1];
    private readonly double[] baselines = new double[scale.HasSeasons ? Math.Max(0, capacity + 1 - scale.Year) : 0];
    private int read;

    /// <summary>The first period not yet read.</summary>
    public int Now => first + read;

    public SmoothedLevels Levels { get; } = new(scale);

    public SalesPattern Pattern { get; } = new(scale, earlyCap);

    public WeekdayProfile Weekdays { get; } = new();

    public bool HasLastYear => scale.HasSeasons && read > scale.Year;

    /// <param name="demand">NaN when it is not known. Such a period teaches nothing, and makes nothing older.</param>
    public void Observe(double demand)
    {
        var isKnown = !double.IsNaN(demand);
        if (isKnown)
        {
            demand = Pattern.Observe(demand);
            Levels.Observe(demand, Weekdays.Factors[Now % 7]);
            if (scale.HasWeekdays)
            {
                Weekdays.Observe(Now, demand);
            }
        }

        read++;
        demandBefore[read] = demandBefore[read - 1] + (isKnown ? demand : 0);
        knownBefore[read] = knownBefore[read - 1] + (isKnown ? 1 : 0);
        if (read < baselines.Length && Pattern.Sales > 0)
        {
            baselines[read] = Levels.Baseline;
        }
    }

    /// <summary>What the coming periods are worth in average periods.</summary>
    public double Exposure(int periods) => scale.HasWeekdays ? WeekdayProfile.Exposure(Weekdays.Factors, Now, periods) : periods;

    /// <summary>Demand in a past span, scaled up for its unknown periods; NaN when they are the greater part.</summary>
    public double Demand(int start, int periods)
    {
        var from = start - first;
        var known = knownBefore[from + periods] - knownBefore[from];
        var demand = demandBefore[from + periods] - demandBefore[from];
        return known == periods ? demand : 2 * known < periods ? double.NaN : demand * periods / known;
    }

    /// <summary>The baseline rate times the item's own season, which half a year's worth of no season keeps in check.</summary>
    public double OwnSeason(int periods, double exposure)
    {
        var baseline = Levels.Baseline;
        var (demand, expected) = (exposure * baseline / 2, exposure * baseline / 2);
        for (var then = read - scale.Year; scale.HasSeasons && then > 0; then -= scale.Year)
        {
            if (Demand(first + then, periods) is var past && !double.IsNaN(past))
            {
                demand += past;
                expected += exposure * baselines[then];
            }
        }

        return expected > 0 ? baseline * double.MinNative(LargestSeason, demand / expected) : 0;
    }
}
