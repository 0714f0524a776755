using System.Text;
using InventoryWorker.Contracts;
using InventoryWorker.Storage;

namespace InventoryWorker.Web.Pages;

internal sealed record ListedItem(
    string Sku, string? Name, string Supplier, string? Unit, decimal? OnHand, decimal OnOrder, bool IsDue, PolicyRecommended? Policy);

/// <summary>A search through one location's items. Only text from the two tables below is ever spliced into its SQL.</summary>
internal sealed record ItemList(int LocationId, string? Search, string? Supplier, string Show, string Sort, bool Descending)
{
    public static readonly OrderedDictionary<string, (string Label, string Sql)> Filters = new()
    {
        ["all"] = ("All items", "true"),
        ["due"] = ("To order", "i.recommendation_id is not null"),
        ["out"] = ("Out of stock", "i.on_hand <= 0"),
        ["uncounted"] = ("Never counted", "i.on_hand is null"),
    };

    public static readonly Dictionary<string, string> Sorts = new()
    {
        ["sku"] = "i.sku",
        ["name"] = "lower(i.name)",
        ["supplier"] = "nullif(i.supplier, '')",
        ["onHand"] = "i.on_hand",
        ["onOrder"] = "i.on_order",
        ["cost"] = "p.annual_cost",
    };

    // The columns sort by bytes, so ILIKE folds only ASCII letters. Other searches spell out both cases in a slower pattern.
    private bool IsAscii => Ascii.IsValid(Search);

    private string Where =>
        $"""
        i.location_id = $1 and {Filters[Show].Sql} and ($2::text is null or i.supplier = $2)
        and ($3::text is null or concat_ws(' ', i.sku, i.name, i.supplier) {(IsAscii ? "ilike" : "~")} $3)
        """;

    private string? Pattern => Search is null ? null
        : IsAscii ? $"%{string.Concat(Search.Select(c => c is '%' or '_' or '\\' ? $"\\{c}" : $"{c}"))}%"
        : string.Concat(Search.EnumerateRunes().Select(
            rune => $"[\\U{Rune.ToLowerInvariant(rune).Value:X8}\\U{Rune.ToUpperInvariant(rune).Value:X8}\\U{rune.Value:X8}]"));

    public async Task<int> CountAsync(Database database, CancellationToken cancellationToken) => (await database.QueryAsync(
        $"select count(*)::int from items i where {Where}", [LocationId, Supplier, Pattern], row => row.GetInt32(0), cancellationToken))[0];

    public async Task<List<ListedItem>> ReadAsync(Database database, Pager pager, CancellationToken cancellationToken)
    {
        // Sorting costs more the deeper the page lies, so a page in the far half is read from the other end.
        var backwards = pager.Skip > pager.Total / 2;
        var direction = Descending != backwards ? "desc" : "asc";
        var order = Sort == "sku"
            ? $"i.sku {direction}"
            : $"{Sorts[Sort]} {direction} nulls {(backwards ? "first" : "last")}, i.id {direction}";

        // Only ids go through the sort. The wide columns are fetched for the one page that remains.
        return await database.QueryAsync(
            $"""
            select i.sku, i.name, i.supplier, i.terms ->> 'unit', i.on_hand, i.on_order, i.recommendation_id is not null, p.policy
            from unnest(array(
                select i.id from items i left join policies p on p.item_id = i.id
                where {Where} order by {order} offset $4 limit $5)) with ordinality page (id, place)
            join items i on i.id = page.id left join policies p on p.item_id = i.id
            order by page.place {(backwards ? "desc" : "asc")}
            """,
            [LocationId, Supplier, Pattern, backwards ? pager.Total - pager.Skip - pager.Shown : pager.Skip, pager.Shown],
            row => new ListedItem(
                row.GetString(0),
                row.TextOrNull(1),
                row.GetString(2),
                row.TextOrNull(3),
                row.DecimalOrNull(4),
                row.GetDecimal(5),
                row.GetBoolean(6),
                row.JsonOrNull<PolicyRecommended>(7)),
            cancellationToken);
    }
}
