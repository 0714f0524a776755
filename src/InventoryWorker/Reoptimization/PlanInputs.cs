using InventoryWorker.Contracts;
using InventoryWorker.Planning;
using InventoryWorker.Planning.History;
using InventoryWorker.Planning.Ledger;
using InventoryWorker.Planning.Plans;
using InventoryWorker.Storage;

namespace InventoryWorker.Reoptimization;

/// <summary>All that a plan is made from, as of one moment.</summary>
/// <param name="Keys">For each of the input's items, its row and whether its terms have changed since the last plan.</param>
internal sealed record PlanInputs(LocationState Location, PlanInput Input, IReadOnlyList<(long ItemId, bool TermsChanged)> Keys)
{
    /// <param name="sku">One item only, or all when null.</param>
    public static async Task<PlanInputs> LoadAsync(
        Database database, int locationId, string? sku, PlanningSettings settings, DateTimeOffset now, CancellationToken cancellationToken)
    {
        await using var snapshot = await database.BeginSnapshotAsync(cancellationToken);
        var location = await snapshot.ReadLocationAsync(locationId);
        var suppliers = (await snapshot.ReadSuppliersAsync(locationId)).ToDictionary(s => s.Terms.Supplier, s => s.Terms);
        var keys = new List<(long, bool)>();
        var items = new List<PlanItem>();
        await snapshot.ForEachAsync(
            """
            select id, sku, terms, terms_version, ledger, recent_demand,
                (select log from demand_history where item_id = id), (select policy from policies where item_id = id)
            from items where location_id = $1 and ($2::text is null or sku = $2) order by sku
            """,
            [locationId, sku],
            row =>
            {
                keys.Add((row.GetInt64(0), row.GetInt64(3) > location.PlannedVersion));
                items.Add(new PlanItem(
                    ItemState.ReadTerms(row.GetString(1), row.TextOrNull(2)),
                    ItemStore.WholeDemand(row.BytesOrEmpty(6), DemandLog.FromBytes(row.BytesOrEmpty(5))),
                    StockLedger.FromBytes(row.BytesOrEmpty(4)).StockOuts,
                    row.JsonOrNull<PolicyRecommended>(7)));
            });
        return new PlanInputs(location, new PlanInput(location.Terms, suppliers, items, location.DayAt(now), settings), keys);
    }
}
