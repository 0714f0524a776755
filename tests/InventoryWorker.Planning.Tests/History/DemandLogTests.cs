using CsCheck;
using InventoryWorker.Contracts;
using InventoryWorker.Planning.History;

namespace InventoryWorker.Planning.Tests.History;

public class DemandLogTests
{
    private static readonly Gen<(DemandRecorded Demand, DateOnly Day)> Records = Gen.Select(
        Gen.OneOf(Gen.Long[-9, 9].Select(n => (decimal)n), Gen.Long[-(long)1e18, (long)1e18].Select(n => n / 1e6m)),
        Gen.Enum<DemandKind>(),
        Gen.Enum<DemandPeriod>(),
        Gen.Int[0, 9],
        Gen.Int[-5, 5],
        (quantity, kind, period, day, original) => (
            Sales.Record(quantity) with { Kind = kind, Period = period, OriginalDate = original < 0 ? null : Sales.Day(original) },
            Sales.Day(day * day)));

    [Fact]
    public void The_bytes_depend_on_neither_order_nor_storing_halfway() => Records.Array[0, 40].Sample(records =>
    {
        var stored = DemandLog.FromBytes(Log(records.Skip(records.Length / 2).Reverse()).ToBytes());
        stored.Add(Log(records.Take(records.Length / 2).Reverse()));
        Assert.Equal(Log(records).ToBytes(), stored.ToBytes());
    });

    [Fact]
    public void The_stored_format_does_not_change()
    {
        var log = Log([(Sales.Record(3), DateOnly.FromDayNumber(200)), (Sales.Record(1), DateOnly.FromDayNumber(201))]);

        // Version 1; sales, whole units, two entries; 3 after a gap of 200; 1 on the next day.
        Assert.Equal(new byte[] { 1, 0, 6, 2, 13, 0xC8, 1, 4 }, log.ToBytes());
    }

    [Fact]
    public void Sums_stay_exact_beyond_64_bits()
    {
        var reader = new DemandLogReader(Log(Enumerable.Repeat((Sales.Record(999_999_999_999.999999m), Sales.Start), 100)).ToBytes());

        Assert.True(reader.Read());
        Assert.Equal((Int128)999_999_999_999_999_999 * 100, reader.Millionths);
    }

    [Fact]
    public void Two_years_of_small_daily_sales_take_about_a_byte_a_day() =>
        Assert.InRange(new Sales().Daily(0, 730, day => 1 + (day % 30)).Item().Log.Length, 730, 740);

    [Theory]
    [InlineData(new byte[] { 2 }, "format 2")]
    [InlineData(new byte[] { 1, 0, 6, 2, 13 }, "damaged")]
    [InlineData(new byte[] { 1, 77, 6, 1, 4 }, "damaged")]
    public void Unreadable_bytes_are_refused(byte[] bytes, string reason) =>
        Assert.Contains(reason, Assert.Throws<InvalidDataException>(() => DemandLog.FromBytes(bytes)).Message);

    private static DemandLog Log(IEnumerable<(DemandRecorded Demand, DateOnly Day)> records)
    {
        var log = new DemandLog();
        foreach (var (demand, day) in records)
        {
            log.Add(demand, day);
        }

        return log;
    }
}
