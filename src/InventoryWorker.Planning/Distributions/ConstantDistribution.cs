namespace InventoryWorker.Planning.Distributions;

/// <summary>A quantity known for certain.</summary>
internal sealed class ConstantDistribution(double value, bool wholeUnits = false) : IDistribution
{
    public double Mean { get; } = Require.Finite(value);

    public double Variance => 0;

    public bool IsDiscrete { get; } = wholeUnits && double.IsInteger(value);

    public double Tail(double level) => level < Mean ? 1 : 0;

    public double Loss(double level) => Math.Max(Mean - level, 0);

    public double LevelForTail(double tail) => Mean;
}
