using System.Globalization;
using System.Text.Json;
using InventoryWorker.Tests.Files;

namespace InventoryWorker.Tests.Commands;

/// <summary>
/// Each paper's sample gives the totals that docs/papers.md prints. The expected ones come from scipy_paper_samples.py under periodic
/// review, and from the optima that the solver's own tests hold under continuous review.
/// </summary>
public sealed class PaperSampleTests : Scratch
{
    // The sample's laws have the paper's mean demand, which its rounded parameters miss by up to 0.1%.
    [Fact]
    public Task Dwipurwani() => PlansAsync(
        "dwipurwani", ("continuous", 17_616_781_494, 2000), ("joint", 17_623_497_855.44, 1), ("periodic", 17_628_194_281.75, 1));

    [Fact]
    public Task Gunawan() => PlansAsync("gunawan", ("all-units", 19_393.18, 0.05), ("incremental", 20_058.22, 0.05));

    [Fact]
    public Task Limanjaya() => PlansAsync("limanjaya", ("per-order", 2_270_481_093.44, 0.1), ("per-year", 2_259_955_863.54, 0.1));

    [Fact]
    public Task Iwuji() => PlansAsync("iwuji", ("individual", 10_724_279.01, 0.1), ("joint", 10_874_777.93, 0.1));

    // A level is rounded up to 0.0001, which costs up to 3 a year here.
    [Fact]
    public Task Soleh() => PlansAsync(
        "soleh",
        ("A", 156_606_913.6, 3),
        ("A-discounted", 151_899_727.09, 3),
        ("B", 156_827_541.79, 3),
        ("B-discounted", 152_103_238.48, 3));

    private static async Task PlansAsync(string paper, params (string Location, double Total, double Tolerance)[] expected)
    {
        var page = await File.ReadAllLinesAsync(Checkout.PathOf("docs/papers.md"));

        var (exit, output, error) = await RunAsync("plan", Checkout.PathOf($"samples/papers/{paper}.jsonl"), "--format", "json");

        Assert.True(exit == 0, error);
        var plans = output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))
            .Where(message => message.GetProperty("type").GetString() == "plan.completed")
            .ToDictionary(plan => plan.GetProperty("location").GetString()!, plan => plan.GetProperty("annualCost").GetProperty("total"));
        Assert.Equal(expected.Length, plans.Count);
        Assert.All(expected, each =>
        {
            var total = plans[each.Location].GetDouble();
            Assert.Equal(each.Total, total, each.Tolerance);
            var printed = $"| {total.ToString("N0", CultureInfo.InvariantCulture)} |";
            Assert.Contains(page, row => row.StartsWith($"| `{each.Location}` |", StringComparison.Ordinal) && row.Contains(printed));
        });
    }
}
