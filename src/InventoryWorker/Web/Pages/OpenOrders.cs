using InventoryWorker.Contracts;
using InventoryWorker.Output;
using InventoryWorker.Planning.Ordering;
using InventoryWorker.Storage;

namespace InventoryWorker.Web.Pages;

/// <summary>A recommended line beside its item as it is now.</summary>
internal sealed record OpenOrderLine(
    OrderLine Line, decimal? Value, string? Name, string? Unit, decimal OnHand, decimal OnOrder, double MeanPerDay, DateOnly Today)
{
    /// <summary>How long the stock on hand lasts at the usual rate; null when that is not known.</summary>
    public double? CoverDays => DaysOf(OnHand);

    /// <summary>
    /// The days to spare: how long stock and earlier orders last, less the time that a delivery takes. The fewer, the more urgent.
    /// </summary>
    public double SpareDays =>
        (DaysOf(OnHand + OnOrder) ?? double.PositiveInfinity) - Math.Max(0, Line.ExpectedOn.DayNumber - Today.DayNumber);

    private double? DaysOf(decimal stock) => stock <= 0 ? 0 : MeanPerDay > 0 ? (double)stock / MeanPerDay : null;
}

/// <param name="Lines">Most urgent first.</param>
internal sealed record OpenOrder(OrderRecommended Message, IReadOnlyList<OpenOrderLine> Lines)
{
    public double SpareDays => Lines.Count == 0 ? double.PositiveInfinity : Lines[0].SpareDays;
}

internal static class OpenOrders
{
    /// <summary>A supplier's recommendations stand together, and the supplier with the most urgent line comes first.</summary>
    public static async Task<List<OpenOrder>> ReadAsync(Database database, Place place, DateOnly today, CancellationToken cancellationToken)
    {
        await using var snapshot = await database.BeginSnapshotAsync(cancellationToken);
        var open = await snapshot.QueryAsync(
            "select state from recommendations where location_id = $1 order by id", [place.Id], row => row.Json<Recommendation>(0));
        var items = await snapshot.QueryAsync(
            """
            select i.sku, i.name, i.terms ->> 'unit', i.on_hand, i.on_order, (p.policy -> 'demand' ->> 'meanPerDay')::float8
            from items i left join policies p on p.item_id = i.id
            where i.location_id = $1 and i.sku = any($2)
            """,
            [place.Id, open.SelectMany(order => order.Message.Lines).Column(line => line.Sku)],
            row => (Sku: row.GetString(0), Name: row.TextOrNull(1), Unit: row.TextOrNull(2), OnHand: row.DecimalOrNull(3),
                OnOrder: row.GetDecimal(4), Mean: row.IsDBNull(5) ? 0 : row.GetDouble(5)));
        var bySku = items.ToDictionary(item => item.Sku, StringComparer.Ordinal);

        OpenOrderLine Describe(OrderLine line, LineMemory memory)
        {
            var item = bySku[line.Sku];
            return new(line, memory.Value, item.Name, item.Unit, item.OnHand ?? line.OnHand, item.OnOrder, item.Mean, today);
        }

        return
        [
            .. open.Select(order => new OpenOrder(
                    order.Message, [.. order.Message.Lines.Zip(order.Lines, Describe).OrderBy(line => line.SpareDays)]))
                .OrderBy(order => order.SpareDays)
                .GroupBy(order => order.Message.Supplier)
                .SelectMany(supplier => supplier),
        ];
    }

    public static ResultTable AsTable(IEnumerable<OpenOrder> orders)
    {
        string[] columns =
        [
            "location", "supplier", "recommendationId", "revision", "orderOn", "sku", "name", "quantity", "freeQuantity", "unit",
            "unitPrice", "value", "expectedOn", "onHand", "onOrder", "reason",
        ];
        var table = new ResultTable([.. columns.Select(name => new ResultColumn(name))]);
        foreach (var (order, item) in orders.SelectMany(order => order.Lines.Select(item => (order.Message, item))))
        {
            var line = item.Line;
            table.Add(
                order.Location, order.Supplier, order.RecommendationId, order.Revision, order.OrderOn, line.Sku, item.Name, line.Quantity,
                line.FreeQuantity, item.Unit, line.UnitPrice, item.Value is { } value ? decimal.Round(value, 2) : null, line.ExpectedOn,
                item.OnHand, item.OnOrder, line.Reason);
        }

        return table;
    }
}
