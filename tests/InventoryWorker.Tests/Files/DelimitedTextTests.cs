using System.Text;
using InventoryWorker.Files;
using InventoryWorker.Files.Sources;
using static System.FormattableString;

namespace InventoryWorker.Tests.Files;

public sealed class DelimitedTextTests : Scratch
{
    private const string Clean = "sku,date,quantity\n007,2025-03-04,1250\nCafé,2025-03-25,2.5\n007,2025-03-26,-3\n";

    [Fact]
    public void A_clean_file_gives_history_with_its_codes_as_text()
    {
        Assert.Equal(["007 2025-03-04 1250", "Café 2025-03-25 2.5", "007 2025-03-26 -3"], Demand(Read(Clean)));
    }

    [Theory]
    [InlineData("sku,date,quantity\r\n007,2025-03-04,1250\r\nCafé,2025-03-25,2.5\r\n007,2025-03-26,-3")]
    [InlineData("sku,date,quantity\r007,2025-03-04,1250\rCafé,2025-03-25,2.5\r007,2025-03-26,-3\r\u001A")]
    [InlineData("sep=;\nStock Code;DATE;Qty\n007;04.03.2025;1.250\nCafé;25.03.2025;2,50\n007;26.03.2025;3-\n")]
    [InlineData("Item\tInvoice_Date\tUnits\n007\t3/4/25\t1,250\nCafé\t3/25/25\t2.5\n007\t3/26/25\t(3)\n")]
    [InlineData(
        "Sales, by day\n\nproduct,date,demand,\n\n007,4 Mar 2025,1 250,\n,,\nCafé,25-Mar-25,2.5,\n007,26 März 2025,−3,\nTotal,,1249.5\n")]
    [InlineData(
        "\"qty\", \"sku\", \"date\"\n\"1,250.00\", =\"007\", \"March 4, 2025\"\n2.5E0, Café ,45741\n-3,'007,20250326\n,,\n1249.5,,\n")]
    [InlineData("sku|date|quantity\n---|----|---\n007|2025-03-04 00:00:00|1250\nsku|date|quantity\nCafé|2025/3/25|2.5\n007|2025-03-26|-3\n(3 rows affected)")]
    [InlineData("note,sku,date,quantity\n1/2\" pipe,007,2025-03-04,1250\n\"two\nlines, \"\"quoted\"\"\",Café,2025-03-25,2.5\n3/4\" pipe,007,2025-03-26,-3")]
    public void An_untidy_file_gives_the_very_events_of_the_clean_one(string untidy) => Assert.Equal(Read(Clean), Read(untidy));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void The_encoding_and_gzip_are_known_by_content(string name, bool isMarked)
    {
        var encoding = TextFile.EncodingNamed(name)!;
        byte[] bytes = [.. isMarked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)];
        Assert.Equal(Read(Clean), Read(bytes));
        Assert.Equal(Read(Clean), Read(Gzip(bytes)));
    }

    [Fact]
    public void Another_code_page_is_named_by_the_user_and_a_mixture_is_refused()
    {
        var polish = TextFile.EncodingNamed("windows-1250")!;
        var bytes = polish.GetBytes("sku,date,quantity\nŁyżka,2025-03-04,1\n");
        Assert.Equal(["Łyżka 2025-03-04 1"], Demand(Read(bytes, Defaults with { Encoding = polish })));
        Assert.Contains("--encoding", Refusal([.. bytes, .. "Café,2025-03-05,1\n"u8]));
    }

    [Fact]
    public void Rows_that_straddle_the_buffer_are_read_whole_and_lines_are_counted_through_quotes()
    {
        var rows = Enumerable.Range(0, 9000)
            .Select(i => i % 3 == 0 ? Invariant($"A{i},2025-03-04,{i},\"x\r\ny\"") : Invariant($"A{i},2025-03-04,{i},"));
        var text = $"sku,date,quantity,note\r\n{string.Join("\r\n", rows)}\r\nB,2025-03-04,many\r\n";
        var events = Read(text, Defaults with { SkipBadRows = true });
        Assert.Equal(Enumerable.Range(0, 9000).Select(i => Invariant($"A{i} 2025-03-04 {i}")), Demand(events));
        Assert.Contains("line 12002, column 'quantity': 'many' is not a number", Notes);
    }

    [Theory]
    [InlineData("A,2025-03-05,1,5", "line 3, column #4: '5' lies beyond the last heading")]
    [InlineData("A,2025-02-30,1", "line 3, column 'date': '2025-02-30' is not a date")]
    [InlineData("A,2025-03,1", "line 3, column 'date': '2025-03' is not one day")]
    [InlineData("A,2031-03-05,1", "line 3, column 'date': occurredAt is \"2031-03-05\"")]
    [InlineData("A,1969-03-05,1", "line 3, column 'date': occurredAt is \"1969-03-05\"")]
    [InlineData("A,2025-03-05,1000000000001", "line 3, column 'quantity': quantity is 1000000000001")]
    [InlineData("A,2025-03-05,$4", "'$4' is money")]
    [InlineData("A,2025-03-05,#N/A", "'#N/A' is not a number")]
    [InlineData("A,2025-03-05", "line 3, column 'quantity': the cell is empty")]
    [InlineData(",2025-03-05,1", "line 3, column 'sku': the cell is empty")]
    [InlineData("4.00638E+12,2025-03-05,1", "a spreadsheet has rounded")]
    public void A_bad_row_stops_everything_unless_it_is_to_be_skipped(string row, string message)
    {
        var text = $"sku,date,quantity\nA,2025-03-04,2\n{row}\n";
        Assert.Contains(message, Refusal(text));
        Assert.Equal(["A 2025-03-04 2"], Demand(Read(text, Defaults with { SkipBadRows = true })));
        Assert.Contains(message, Notes);
    }

    [Fact]
    public void The_first_ten_bad_rows_are_shown_and_the_rest_counted()
    {
        var message = Refusal("sku,date,quantity\n" + string.Concat(Enumerable.Repeat("A,2025-03-04,x\n", 25)));
        Assert.Contains("line 11,", message);
        Assert.DoesNotContain("line 12,", message);
        Assert.Contains("and 15 others", message);
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("sku,date,quantity\n\"A,2025-03-04,1\nB,2025-03-05,1\n", "line 2: a quote opens here and is never closed")]
    [InlineData("sku,date,quantity\n\"A,2025-03-04,1\nB\"x,2025-03-05,1\n", "line 2: a quote opens here and runs into line 3")]
    [InlineData("sku,date,quantity\nA,2025-03-04,1\n\0\0\0", "NUL bytes")]
    [InlineData("sku,date,Abgang\nA,2025-03-04,1\n", "--column quantity=HEADER")]
    [InlineData("sku,date,Sales ($)\nA,2025-03-04,1\n", "--column quantity=HEADER")]
    [InlineData("item,product,date,qty\nA,B,2025-03-04,1\n", "both 'item' and 'product' could be the sku")]
    [InlineData("sku,qty\nA,1\n", "--table stock")]
    [InlineData("sku,date,qty\nA,01/02/2025,1\nA,03/02/2025,1\n", "--date-order dmy")]
    [InlineData("sku,date,qty\nA,13/02/2025,1\nA,02/14/2025,1\n", "'13/02/2025' on line 2 and '02/14/2025' on line 3")]
    [InlineData("sku;date;qty\nA;2025-03-04;1.250\n", "--decimal point")]
    [InlineData("sku,date,qty\nA,2025-03-04,\"1,250\"\n", "--decimal point")]
    [InlineData("sku;date;qty\nA;2025-03-04;1.5\nA;2025-03-05;1,5\n", "different decimal marks")]
    public void What_is_unclear_is_refused_even_when_bad_rows_are_skipped(string text, string message) =>
        Assert.Contains(message, Refusal(text, Defaults with { SkipBadRows = true }));

    [Fact]
    public void The_user_is_told_which_columns_were_used_and_can_choose_others()
    {
        var options = Defaults with { Columns = [new ColumnChoice("quantity", "abgang"), new("sku", "#2"), new("location", "")] };
        var events = Read("Item,Ref,Date,Qty,Abgang,Store\nBolt,B1,2025-03-04,9,2,North\n", options);
        Assert.Equal(["B1 2025-03-04 2"], Demand(events));
        Assert.Equal("main", events[0].Event.Location);
        Assert.Contains("Used 'Ref' as sku, date, 'Abgang' as quantity. Ignored 'Item', 'Qty', 'Store'.", Notes);
        Assert.Contains("fits no table", Refusal(Clean, options with { Columns = [new("quantity", "Abgng")] }));
    }

    [Fact]
    public void Another_column_settles_what_a_separator_means()
    {
        Assert.Equal(["A 2025-03-04 1250"], Demand(Read("sku;date;qty;value\nA;2025-03-04;1.250;9,50 €\n")));
    }

    [Fact]
    public void An_item_called_Total_is_kept_and_subtotals_are_not()
    {
        Assert.Equal(["Total 2025-03-04 2", "A 2025-03-05 1"], Demand(
            Read("sku,date,qty\nTotal,2025-03-04,2\nA,2025-03-05,1\nA Total,,1\nTOTAL:,,3")));
        Assert.Contains("'A Total  1' on line 4 and 1 more", Notes);
    }

    [Fact]
    public void A_gzip_file_that_is_cut_short_is_refused_and_not_half_read()
    {
        var packed = Gzip(
            Encoding.UTF8.GetBytes(Clean + string.Concat(Enumerable.Range(0, 5000).Select(i => Invariant($"A{i},2025-03-04,1\n")))));
        Assert.Contains("cut short", Refusal(packed[..(packed.Length / 2)]));
        Assert.Contains("cut short", Refusal(packed[..^4]));
    }

    [Fact]
    public void An_endless_line_and_a_file_that_unpacks_past_the_limit_are_refused()
    {
        Assert.Contains("more than 1,048,576 characters", Refusal(new string('x', 3_000_000)));
        var mebibyte = Gzip(new byte[1024 * 1024]);
        Assert.Contains("more than 256 MiB", Refusal([.. Enumerable.Repeat(mebibyte, 257).SelectMany(member => member)]));
    }
}
