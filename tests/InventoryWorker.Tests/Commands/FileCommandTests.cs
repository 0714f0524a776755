using System.Text.Json;
using InventoryWorker.Tests.Files;
using static System.FormattableString;

namespace InventoryWorker.Tests.Commands;

public sealed class FileCommandTests : Scratch
{
    private static readonly string[] Shop = [.. Directory.GetFiles(Checkout.PathOf("samples/tables"), "*.csv")
        .Order(StringComparer.Ordinal)];

    private static readonly string FiveADay =
        "sku,date,quantity\n" + string.Concat(Enumerable.Range(1, 30).Select(day => Invariant($"A,2025-04-{day:00},5\n")));

    [Fact]
    public async Task Plan_orders_what_the_position_lacks_on_the_day_after_the_last_demand()
    {
        var messages = await JsonAsync(
            "plan", Save(FiveADay), Save("sku,override.reorderPoint,override.orderUpTo\nA,20,50\n"), Save("sku,stock\nA,5\n"),
            Save("PO,sku,ordered,received\n1,A,40,30\n"));
        var order = Assert.Single(messages, message => Text(message, "type") == "order.recommended");
        Assert.Equal("2025-05-01", Text(order, "orderOn"));
        Assert.Equal(35, order.GetProperty("lines")[0].GetProperty("quantity").GetDecimal());
    }

    [Fact]
    public async Task History_ends_the_day_before_the_day_planned_and_overlapping_files_count_once()
    {
        var policy = (await JsonAsync("plan", Save(FiveADay), Save(FiveADay + "B,2025-04-30,1\n"), "--as-of", "2025-04-21"))[0];
        Assert.Equal("2025-04-20", Text(policy.GetProperty("demand"), "to"));
        Assert.Equal(5, policy.GetProperty("demand").GetProperty("meanPerDay").GetDouble(), 0.1);
    }

    [Fact]
    public async Task The_example_workbook_and_files_give_one_plan_that_fits_the_screen()
    {
        var (exit, output, _) = await RunAsync(["plan", .. Shop]);
        Assert.Equal(0, exit);
        Assert.Equal(output, (await RunAsync("plan", Checkout.PathOf("samples/tables/shop.xlsx"))).Output);
        Assert.All(output.Split('\n'), line => Assert.InRange(line.Length, 0, 100));
        Assert.StartsWith("OIL-1L", output.Split('\n')[5]);
        Assert.Contains("a holding rate of 25% a year", output);
    }

    [Fact]
    public async Task The_CSV_plan_has_a_row_for_each_item_with_those_to_order_first()
    {
        var lines = (await RunAsync(["plan", .. Shop, "--format", "csv"])).Output.Split("\r\n", StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(6, lines.Length);
        Assert.StartsWith("main,OIL-1L,Décor oil 1 l,Finishes,2025-04-01,ok,", lines[1]);
    }

    [Fact]
    public async Task Vary_shows_what_dearer_orders_cost_and_refuses_an_input_that_is_not_stated()
    {
        var rows = await JsonAsync(["plan", .. Shop, "--vary", "order-cost"]);
        Assert.Equal([-50, -20, -10, 0, 10, 20, 50], rows.Select(row => row.GetProperty("changePercent").GetInt32()));
        Assert.True(rows[0].GetProperty("total").GetDecimal() < rows[^1].GetProperty("total").GetDecimal());
        Assert.Equal(2, (await RunAsync(["plan", .. Shop, "--vary", "capital"])).Exit);
    }

    [Fact]
    public async Task Plan_warns_when_files_do_not_meet()
    {
        var sales = Save("sku,date,quantity,store\n007,2025-04-01,5,North\n");
        Assert.Contains("No demand is at main", (await RunAsync("plan", sales, Save("sku,price\n007,2\n"))).Error);
        Assert.Contains(
            "7: It has no demand, while 007 has", (await RunAsync("plan", sales, Save("sku,price\n7,2\n"), "--location", "North")).Error);
    }

    [Fact]
    public async Task Nothing_is_planned_from_a_file_with_a_bad_row()
    {
        var file = Save(FiveADay + "A,soon,5\n");
        var (exit, output, error) = await RunAsync("plan", file);
        Assert.Equal((2, ""), (exit, output));
        Assert.Contains($"{file}, line 32, column 'date': 'soon'", error);
        Assert.Equal(0, (await RunAsync("plan", file, "--skip-bad-rows")).Exit);
    }

    [Fact]
    public async Task Fit_lists_every_family_and_counts_days_without_a_row_as_zero()
    {
        var file = Save("sku,date,quantity\nA,2025-04-01,3\nA,2025-04-02,1\nA,2025-04-04,4\nA,2025-04-05,2\nB,2025-04-01,9\n");
        var fits = await JsonAsync("fit", file, "--sku", "A");
        Assert.Equal(14, fits.Count);
        Assert.Single(fits, fit => fit.GetProperty("chosen").GetBoolean());
        Assert.Equal(
            2, fits.Single(fit => Text(fit, "family") == "poisson").GetProperty("parameters").GetProperty("mean").GetDouble(), 1e-12);
        Assert.Contains("There is no item 'a'. The files have A.", (await RunAsync("fit", file, "--sku", "a")).Error);
    }

    [Fact]
    public async Task Import_needs_to_know_when_undated_stock_was_counted()
    {
        var (exit, _, error) = await RunAsync(["import", .. Shop, "--dry-run"]);
        Assert.Equal(2, exit);
        Assert.Contains("--as-of", error);
        var sent = await JsonAsync(["import", .. Shop, "--dry-run", "--as-of", "2025-04-01"]);
        Assert.Equal(("stock.counted", 5), (Text(sent[^1], "type"), sent[^1].GetProperty("events").GetInt32()));
    }

    private static string? Text(JsonElement element, string name) => element.GetProperty(name).GetString();

    private static async Task<List<JsonElement>> JsonAsync(params string[] args)
    {
        var (exit, output, error) = await RunAsync([.. args, "--format", "json"]);
        Assert.True(exit == 0, error);
        return [.. output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))];
    }
}
