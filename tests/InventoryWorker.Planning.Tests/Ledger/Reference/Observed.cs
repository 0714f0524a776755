using InventoryWorker.Contracts;
using InventoryWorker.Planning.History;

namespace InventoryWorker.Planning.Tests.Ledger.Reference;

/// <summary>Puts what the product holds in the form that <see cref="ReferenceModel"/> answers in.</summary>
internal static class Observed
{
    public static IEnumerable<DateOnly> EmptyDays(IEnumerable<DayRange> stockOuts, DateOnly end) => stockOuts.SelectMany(range =>
        Enumerable.Range(range.First.DayNumber, Math.Min(range.Last.DayNumber + 1, end.DayNumber) - range.First.DayNumber)
            .Select(DateOnly.FromDayNumber));

    public static Dictionary<(DemandKind, DateOnly), decimal> History(byte[] log)
    {
        Dictionary<(DemandKind, DateOnly), decimal> days = [];
        var reader = new DemandLogReader(log);
        while (reader.Read())
        {
            DemandKind? kind = reader.Stream switch
            {
                DemandStream.Sales => DemandKind.Sale,
                DemandStream.Lost => DemandKind.Lost,
                DemandStream.History => DemandKind.History,
                _ => null,
            };
            if (kind is { } known)
            {
                days.Add((known, DateOnly.FromDayNumber(reader.Day)), (decimal)reader.Millionths / 1_000_000);
            }
        }

        return days;
    }
}
