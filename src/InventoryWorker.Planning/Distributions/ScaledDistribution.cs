namespace InventoryWorker.Planning.Distributions;

/// <summary>The law of factor * X.</summary>
internal sealed class ScaledDistribution(IDistribution law, double factor) : IDistribution
{
    private readonly double factor = Require.Positive(factor);

    public double Mean => this.factor * law.Mean;

    public double Variance => this.factor * this.factor * law.Variance;

    public bool IsDiscrete => false;

    public double Tail(double level) => law.Tail(level / this.factor);

    public double Loss(double level) => this.factor * law.Loss(level / this.factor);

    public double LevelForTail(double tail) => this.factor * law.LevelForTail(tail);
}
