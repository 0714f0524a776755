namespace InventoryWorker.Planning.Distributions;

/// <summary>A law that a sample can be scored against.</summary>
internal interface IFamilyLaw : IDistribution
{
    Chances Split(double level);

    /// <summary>The logarithm of the density at a value, or of its probability when the law is discrete.</summary>
    double LogDensity(double value);
}
