namespace InventoryWorker.Planning.Distributions;

/// <summary>The law of factor * X.</summary>
internal sealed class ScaledDistribution(IDistribution law, double factor) : IDistribution
{
    private readonly double _factor = Require.Positive(factor);

    public double Mean => _factor * law.Mean;

    public double Variance => _factor * _factor * law.Variance;

    public bool IsDiscrete => false;

    public double Tail(double level) => law.Tail(level / _factor);

    public double Loss(double level) => _factor * law.Loss(level / _factor);

    public double LevelForTail(double tail) => _factor * law.LevelForTail(tail);
}
