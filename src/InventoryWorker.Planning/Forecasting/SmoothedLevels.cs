namespace InventoryWorker.Planning.Forecasting;

/// <summary>Demand per average period, exponentially smoothed with five memories from the shortest to an endless one.</summary>
internal sealed class SmoothedLevels(TimeScale scale)
{
    public const int Count = 5;

    private readonly double[] decays = scale.LevelDecays;
    private readonly double[] demand = new double[Count];
    private readonly double[] exposure = new double[Count];
    private double shortAges;
    private double middleAges;

    /// <summary>The three middle levels together: what a season is measured against.</summary>
    public double Baseline => (this[1] + this[2] + this[3]) / 3;

    public double this[int level] => this.demand[level] / this.exposure[level];

    /// <summary>The number of periods that a level in effect rests on.</summary>
    public double Memory(int level) => this.exposure[level];

    /// <param name="exposure">What the period is worth in average periods: its weekday factor.</param>
    public void Observe(double demand, double exposure)
    {
        shortAges = (shortAges + this.exposure[1]) * decays[1];
        middleAges = (middleAges + this.exposure[2]) * decays[2];
        for (var level = 0; level < Count; level++)
        {
            this.demand[level] = (this.demand[level] * decays[level]) + demand;
            this.exposure[level] = (this.exposure[level] * decays[level]) + exposure;
        }
    }

    /// <summary>The average of the coming periods, on the line through two levels at their mean ages; at most halved or doubled.</summary>
    public double Trend(int periods)
    {
        var (recent, recentAge) = (this[1], shortAges / this.exposure[1]);
        var slope = (recent - this[2]) / Math.Max((middleAges / this.exposure[2]) - recentAge, scale.HalfLives[1] / 2);
        return Math.Clamp(recent + (slope * (recentAge + ((periods + 1) / 2.0))), recent / 2, recent * 2);
    }
}
