namespace InventoryWorker.Planning.Forecasting;

/// <summary>Demand per average period, exponentially smoothed with five memories from the shortest to an endless one.</summary>
internal sealed class SmoothedLevels(TimeScale scale)
{
    public const int Count = 5;

    private readonly double[] _decays = scale.LevelDecays;
    private readonly double[] _demand = new double[Count];
    private readonly double[] _exposure = new double[Count];
    private double _shortAges;
    private double _middleAges;

    /// <summary>The three middle levels together: what a season is measured against.</summary>
    public double Baseline => (this[1] + this[2] + this[3]) / 3;

    public double this[int level] => _demand[level] / _exposure[level];

    /// <summary>The number of periods that a level in effect rests on.</summary>
    public double Memory(int level) => _exposure[level];

    /// <param name="exposure">What the period is worth in average periods: its weekday factor.</param>
    /// <param name="credible">The part of it that moves the levels which forget: one freak order must not pass for a new rate.</param>
    public void Observe(double demand, double credible, double exposure)
    {
        _shortAges = (_shortAges + _exposure[1]) * _decays[1];
        _middleAges = (_middleAges + _exposure[2]) * _decays[2];
        for (var level = 0; level < Count; level++)
        {
            _demand[level] = (_demand[level] * _decays[level]) + (level < Count - 1 ? credible : demand);
            _exposure[level] = (_exposure[level] * _decays[level]) + exposure;
        }
    }

    /// <summary>The average of the coming periods, on the line through two levels at their mean ages; at most halved or doubled.</summary>
    public double Trend(int periods)
    {
        var (recent, recentAge) = (this[1], _shortAges / _exposure[1]);
        var slope = (recent - this[2]) / Math.Max((_middleAges / _exposure[2]) - recentAge, scale.HalfLives[1] / 2);
        return Math.Clamp(recent + (slope * (recentAge + ((periods + 1) / 2.0))), recent / 2, recent * 2);
    }
}
