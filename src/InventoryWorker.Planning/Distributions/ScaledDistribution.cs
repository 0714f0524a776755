namespace InventoryWorker.Planning.Distributions;

/// <summary>The law of factor * X.</summary>
internal sealed class ScaledDistribution(IDistribution law, double factor) : IDistribution
{
    private readonly double factor = Require.Positive(factor);

    public double Mean => factor * law.Mean;

    public double Variance => factor * factor * law.Variance;

    public bool IsDiscrete => false;

    public double Tail(double level) => law.Tail(level / factor);

    public double Loss(double level) => factor * law.Loss(level / factor);

    public double LevelForTail(double tail) => factor * law.LevelForTail(tail);
}
