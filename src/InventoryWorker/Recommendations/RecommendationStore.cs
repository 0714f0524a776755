using InventoryWorker.Planning.Ordering;
using InventoryWorker.Storage;

namespace InventoryWorker.Recommendations;

internal static class RecommendationStore
{
    public static async Task<List<Recommendation>> ReadRecommendationsAsync(this Transaction transaction, int locationId, string[] ids) =>
        ids.Length == 0 ? [] : await transaction.ReadRecommendationsAsync(locationId, ids, [], DateOnly.MinValue);

    /// <summary>Those with the given ids, and those of the given suppliers that a new line could still join.</summary>
    public static Task<List<Recommendation>> ReadRecommendationsAsync(
        this Transaction transaction, int locationId, string[] ids, string[] suppliers, DateOnly today) =>
        transaction.QueryAsync(
            """
            select state from recommendations
            where location_id = $1 and (id = any($2) or (supplier = any($3) and order_on >= $4)) order by id
            """,
            [locationId, ids, suppliers, today],
            row => row.Json<Recommendation>(0));

    public static async Task SaveRecommendationsAsync(
        this Transaction transaction, int locationId, IReadOnlyList<Recommendation> open, IReadOnlyList<string> closed)
    {
        if (open.Count + closed.Count == 0)
        {
            return;
        }

        await transaction.ExecuteAsync(
            """
            with closed as (delete from recommendations where id = any($6))
            insert into recommendations (location_id, id, supplier, order_on, state)
            select $1, * from unnest($2::text[], $3::text[], $4::date[], $5::json[])
            on conflict (id) do update set supplier = excluded.supplier, order_on = excluded.order_on, state = excluded.state
            """,
            [
                locationId, open.Column(r => r.Message.RecommendationId), open.Column(r => r.Message.Supplier ?? ""),
                open.Column(r => r.Message.OrderOn), open.Column(StoredJson.Write), closed.ToArray(),
            ]);
    }
}
