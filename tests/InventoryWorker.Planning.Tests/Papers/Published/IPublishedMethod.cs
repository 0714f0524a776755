namespace InventoryWorker.Planning.Tests.Papers.Published;

/// <summary>A paper's inputs and its formulas as printed. It never sees the figures that it is checked against.</summary>
internal interface IPublishedMethod
{
    IEnumerable<(string Name, double Value)> Figures();
}
