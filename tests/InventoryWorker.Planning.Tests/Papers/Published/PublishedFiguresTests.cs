using InventoryWorker.Planning.Tests.Distributions;

namespace InventoryWorker.Planning.Tests.Papers.Published;

/// <summary>
/// Every figure that a paper's own method gives, by that method, mistakes included. "T4" in a name is the paper's Table 4.
/// Each is held to the print, within its rounding, and to seven digits of a recomputation that shares no code with the product.
/// </summary>
public sealed class PublishedFiguresTests
{
    [Fact]
    public void Dwipurwani_continuous_and_periodic_review() => Reproduce<Dwipurwani>("dwipurwani.json", count: 152);

    [Fact]
    public void Gunawan_discounts_expiry_and_limits() => Reproduce<Gunawan>("gunawan.json", count: 114);

    [Fact]
    public void Iwuji_discrete_lead_time_demand() => Reproduce<Iwuji>("iwuji.json", count: 41);

    [Fact]
    public void Limanjaya_purchase_bonus_and_perishables() => Reproduce<Limanjaya>("limanjaya.json", count: 79);

    [Fact]
    public void Soleh_inflation() => Reproduce<Soleh>("soleh.json", count: 14);

    private static void Reproduce<TPaper>(string file, int count)
        where TPaper : IPublishedMethod
    {
        var paper = Reference.Read<Paper<TPaper>>(file);
        var computed = paper.Inputs.Figures().ToDictionary();

        Assert.Equal(count, paper.Figures.DistinctBy(figure => figure.Name).Count());
        Assert.All(paper.Figures, figure =>
        {
            Assert.True(computed.TryGetValue(figure.Name, out var value), $"Nothing computes {figure.Name}.");
            Assert.True(Math.Abs(value - figure.Published) <= figure.Tolerance, $"Got {value:R}.");
            Reference.Near(figure.Recomputed, value, 5e-7);
        });
    }

    private sealed record Paper<TPaper>(TPaper Inputs, Figure[] Figures);

    private sealed record Figure(string Name, double Published, double Tolerance, double Recomputed);
}
