using InventoryWorker.Contracts;
using InventoryWorker.Planning;
using InventoryWorker.Planning.Demand;
using InventoryWorker.Planning.Fitting;
using InventoryWorker.Planning.History;
using InventoryWorker.Planning.Ledger;
using InventoryWorker.Storage;
using Microsoft.EntityFrameworkCore;

namespace InventoryWorker.Web;

/// <summary>One item with its demand worked out again as the last run saw the location, for the item page and the API.</summary>
/// <param name="Series">Null without history.</param>
internal sealed record ItemStudy(
    ItemRow Row, ItemUpdated Terms, PolicyRecommended? Policy, DateOnly AsOf, DemandSeries? Series, DemandEstimate Estimate)
{
    /// <exception cref="BadHttpRequestException">There is no such item.</exception>
    public static async Task<ItemStudy> LoadAsync(
        InventoryDb db, Place place, string sku, DateOnly today, PlanningSettings settings, CancellationToken cancellationToken)
    {
        // One statement, since intake moves the recent demand into the history, and two would then count it twice.
        var found = await db.Items.Where(item => item.LocationId == place.Id && item.Sku == sku).Select(item => new
        {
            Item = item,
            Log = db.DemandHistory.Where(history => history.ItemId == item.Id).Select(history => history.Log).FirstOrDefault(),
            Policy = db.Policies.Where(policy => policy.ItemId == item.Id).Select(policy => policy.Policy).FirstOrDefault(),
            Context = db.Locations.Where(location => location.Id == place.Id).Select(location => location.DemandContext).FirstOrDefault(),
        }).SingleOrDefaultAsync(cancellationToken)
            ?? throw new BadHttpRequestException($"The location '{place.Name}' has no item '{sku}'.", StatusCodes.Status404NotFound);

        var row = found.Item;
        var terms = ItemState.ReadTerms(sku, row.Terms) with { Location = place.Name };
        var log = ItemStore.WholeDemand(found.Log ?? [], DemandLog.FromBytes(row.RecentDemand));
        var demand = new ItemDemand(terms, log, StockLedger.FromBytes(row.Ledger).StockOuts);

        // An item that no run has seen stands alone.
        var policy = StoredJson.ReadOrNull<PolicyRecommended>(found.Policy);
        var context = (policy is null ? null : StoredJson.ReadOrNull<DemandContext>(found.Context))
            ?? DemandEstimator.Estimate([demand], today, settings, cancellationToken).Context;
        return new ItemStudy(
            row,
            terms,
            policy,
            context.Calendar.AsOf,
            DemandEstimator.Series(demand, context.Calendar),
            DemandEstimator.Estimate(demand, context, settings));
    }

    /// <summary>Null without history.</summary>
    public FitTable? Fit(FitCriterion criterion) => Series is null ? null : FamilyFitter.FitAll(Series.Known(), criterion);
}
