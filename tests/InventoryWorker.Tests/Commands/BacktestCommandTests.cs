using System.Text.Json;
using InventoryWorker.Tests.Files;
using static System.FormattableString;

namespace InventoryWorker.Tests.Commands;

public class BacktestCommandTests : Scratch
{
    private static readonly string Months = "sku,location,date,quantity\n" + string.Concat(
        new[] { 2, 6, 2, 6, 2, 6, 9, 9 }.Select((quantity, i) => Invariant($"\"A,1\",north,2020-{i + 1:00}-01,{quantity}\n")));

    [Fact]
    public async Task Three_methods_are_scored_with_no_option_given()
    {
        var (exit, output, error) = await RunAsync("backtest", Save(Months + "new,north,2020-08-01,1\n"), "--format", "json");
        var rows = output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line)).ToArray();

        Assert.Equal(0, exit);
        Assert.Equal(["forecast", "textbook", "bestFit"], rows.Select(row => row.GetProperty("method").GetString()));
        Assert.Contains("Left out: 1 with under 6 months", error);

        // The textbook level of 14 meets a demand of 18: 4 backorders at 19 each, over the cycle's 9 units.
        Assert.Equal(4 * 19 / 9.0, rows[1].GetProperty("cost").GetDouble(), 9);
    }

    [Fact]
    public async Task Levels_are_written_by_series_origin_and_target()
    {
        var path = Save("");
        await RunAsync("backtest", Save(Months), "--levels", path);

        Assert.Matches(
            """^sku,location,origin,tau,level\n("A,1",north,2020-07-01,0\.9[059],\d+\n){3}$""", await File.ReadAllTextAsync(path));
    }

    [Theory]
    [InlineData("--lead-time", "3", "needs 10")]
    [InlineData("--origins", "2", "room for 1")]
    [InlineData("--review", "0", "at least 1")]
    [InlineData("--levels", "", "--levels cannot write")]
    public async Task Options_that_cannot_work_are_refused_with_a_remedy(string option, string value, string remedy)
    {
        var (exit, output, error) = await RunAsync("backtest", Save(Months), option, value);

        Assert.Equal((2, ""), (exit, output));
        Assert.Contains(remedy, error);
    }
}
