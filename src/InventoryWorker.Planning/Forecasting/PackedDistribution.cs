using InventoryWorker.Planning.Distributions;

namespace InventoryWorker.Planning.Forecasting;

/// <summary>The units in a random number of whole packs.</summary>
internal sealed class PackedDistribution(IDistribution packs, long unitsPerPack) : IDistribution
{
    public double Mean => packs.Mean * unitsPerPack;

    public double Variance => packs.Variance * unitsPerPack * unitsPerPack;

    public bool IsDiscrete => true;

    public double Tail(double level) => packs.Tail(level / unitsPerPack);

    public double Loss(double level) => packs.Loss(level / unitsPerPack) * unitsPerPack;

    public double LevelForTail(double tail) => packs.LevelForTail(tail) * unitsPerPack;
}
