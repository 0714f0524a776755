using InventoryWorker.Output;

namespace InventoryWorker.Tests.Output;

public sealed class ResultTableTests
{
    [Theory]
    [InlineData("=SUM(A1)", "'=SUM(A1)")]
    [InlineData("+44", "'+44")]
    [InlineData("-A", "'-A")]
    [InlineData(" @x", "' @x")]
    [InlineData("a,\"b\"", "\"a,\"\"b\"\"\"")]
    public void In_CSV_text_that_starts_like_a_formula_stays_text_and_a_negative_number_stays_a_number(string text, string written) =>
        Assert.Equal($"\uFEFFsku,quantity\r\n{written},-2.5\r\n", Write(OutputFormat.Csv, text, -2.50m));

    [Fact]
    public void JSON_has_null_for_a_number_that_is_not_finite() =>
        Assert.Equal("{\"sku\":\"Café\",\"quantity\":null}\n", Write(OutputFormat.Json, "Café", double.NaN));

    [Fact]
    public void A_table_wraps_long_text_without_losing_any_and_shows_no_control_characters()
    {
        var table = Write(OutputFormat.Table, new string('x', 200) + "\e[2J", 1234567m);
        Assert.All(table.Split('\n'), line => Assert.InRange(line.Length, 0, 100));
        Assert.Equal(200, table.Count(c => c == 'x'));
        Assert.Contains("1,234,567", table);
        Assert.DoesNotContain('\e', table);
    }

    private static string Write(OutputFormat format, string sku, object quantity)
    {
        var table = new ResultTable(new("sku"), new("quantity", Format: "N0"));
        table.Add(sku, quantity);
        using var output = new StringWriter { NewLine = "\n" };
        table.Write(output, format);
        return output.ToString();
    }
}
