namespace InventoryWorker.Planning.Forecasting;

/// <summary>
/// An item's variance over one span, from its past errors over whole spans. That takes in autocorrelation and drift, which the
/// variance of single periods misses. Half comes from the last month or so, half from the last two years.
/// </summary>
internal sealed class ErrorVariance(TimeScale scale, Horizon horizon)
{
    private readonly double recentDecay = scale.Decay(1.0 / 12, horizon);
    private readonly double lastingDecay = scale.Decay(2, horizon);
    private (double Squares, double Sizes) recent;
    private (double Squares, double Sizes) lasting;

    public void Score(double forecast, double demand, SalesPattern pattern)
    {
        // Measured mostly against the demand itself, so that a surprise after a tiny forecast is not taken for a vast dispersion.
        var square = (demand - forecast) * (demand - forecast);
        var size = Size((0.25 * forecast) + (0.75 * demand), pattern);
        recent = ((recent.Squares * recentDecay) + square, (recent.Sizes * recentDecay) + size);
        lasting = ((lasting.Squares * lastingDecay) + square, (lasting.Sizes * lastingDecay) + size);
    }

    public double Of(double mean, SalesPattern pattern)
    {
        if (mean <= 0)
        {
            return 0;
        }

        // The prior is one span's worth of errors as large as independent periods would give.
        var size = Size(mean, pattern);
        var priorOutcomes = (double)horizon.Length / horizon.Stride;
        var (priorSquares, priorSizes) = (priorOutcomes * mean * pattern.Dispersion, priorOutcomes * size);
        var perSize = (((recent.Squares + priorSquares) / (recent.Sizes + priorSizes))
            + ((lasting.Squares + priorSquares) / (lasting.Sizes + priorSizes))) / 2;
        return size * perSize * pattern.Doubt(horizon.Length);
    }

    /// <summary>What variance is proportional to: the mean for sparse demand, and partly its square for demand in every period.</summary>
    private double Size(double mean, SalesPattern pattern) =>
        mean * (1 + (0.5 * pattern.Frequency * mean / (horizon.Length * pattern.Mean)));
}
