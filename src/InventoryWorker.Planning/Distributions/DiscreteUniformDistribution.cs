namespace InventoryWorker.Planning.Distributions;

/// <summary>Every whole number from the minimum to the maximum, both included, equally likely.</summary>
internal sealed class DiscreteUniformDistribution(double minimum, double maximum) : DiscreteDistribution
{
    private readonly double values = Require.Count(maximum - minimum) + 1;

    public override double Minimum { get; } = Require.Count(minimum);

    public override double Maximum { get; } = maximum;

    public override double Mean => 0.5 * (Minimum + Maximum);

    public override double Variance => ((values * values) - 1) / 12;

    public override double LevelForTail(double tail) =>
        Search(tail, Math.Max(Math.Min(Maximum - Math.Floor(Require.Chance(tail) * values), Maximum - 1), Minimum));

    protected override Chances SplitAt(double count, out double excess)
    {
        double atMost = count - Minimum + 1, above = Maximum - count;
        excess = 0.5 * atMost * above / values;
        return new Chances(atMost / values, above / values);
    }

    protected override double LogMass(double count) => -Math.Log(values);
}
