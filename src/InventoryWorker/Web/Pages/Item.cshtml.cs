using InventoryWorker.Contracts;
using InventoryWorker.Hosting;
using InventoryWorker.Planning.Fitting;
using InventoryWorker.Planning.Ledger;
using InventoryWorker.Planning.Ordering;
using InventoryWorker.Planning.Plans;
using InventoryWorker.Planning.Policies;
using InventoryWorker.Storage;
using InventoryWorker.Web.Charts;
using Microsoft.EntityFrameworkCore;

namespace InventoryWorker.Web.Pages;

internal sealed class ItemPage(Database database, InventoryOptions options, TimeProvider clock) : SitePage(database)
{
    private const int RevisionsShown = 12;

    private ItemStudy? study;

    public ItemStudy Study => study ?? throw new InvalidOperationException("The item has not been loaded.");

    public DateOnly Today => Place.DayAt(clock.GetUtcNow());

    public string Unit => Words.Unit(Study.Terms.Unit);

    public SupplierUpdated? Supplier { get; private set; }

    public OrderLine? Recommended { get; private set; }

    public IReadOnlyList<OpenLine> OpenLines => StoredJson.ReadOrNull<List<OpenLine>>(Study.Row.OpenLines) ?? [];

    /// <summary>Newest first.</summary>
    public IReadOnlyList<(DateTime PublishedAt, PolicyRecommended Policy)> Revisions { get; private set; } = [];

    public FitTable? Fits { get; private set; }

    public string DemandModel => Study.Terms.DemandModel ?? options.Planning.DemandModel;

    public WhatIf WhatIf => new(Asked);

    public async Task OnGetAsync()
    {
        await using var db = Database.CreateContext();
        var sku = Asked("sku") ?? throw Missing("Name an item, as in /item?sku=MUG-RED.");
        study = await ItemStudy.LoadAsync(db, Place, sku, Today, options.Planning, Aborted);
        Fits = Study.Fit(options.Planning.FitCriterion);

        var row = Study.Row;
        Supplier = StoredJson.ReadOrNull<SupplierUpdated>(await db.Suppliers
            .Where(supplier => supplier.LocationId == Place.Id && supplier.Name == row.Supplier)
            .Select(supplier => supplier.Terms).SingleOrDefaultAsync(Aborted));
        var open = await db.Recommendations.Where(order => order.Id == row.RecommendationId)
            .Select(order => order.State).SingleOrDefaultAsync(Aborted);
        Recommended = StoredJson.ReadOrNull<Recommendation>(open)?.Message.Lines.FirstOrDefault(line => line.Sku == sku);
        var revisions = await db.PolicyRevisions.Where(revision => revision.ItemId == row.Id)
            .OrderByDescending(revision => revision.Revision).Take(RevisionsShown).ToListAsync(Aborted);
        Revisions = [.. revisions.Select(revision => (revision.PublishedAt, StoredJson.Read<PolicyRecommended>(revision.Message)))];
        Response.StatusCode = WhatIf.Mistakes.Count > 0 ? StatusCodes.Status400BadRequest : StatusCodes.Status200OK;
    }

    public Chart? DrawHistory() =>
        Study.Series is { Values.Length: > 0 } series ? HistoryChart.Draw(series, Study.Estimate.Process, Study.AsOf, Unit) : null;

    public Chart? DrawFits() => Study.Series is { } series && Fits is not null ? FitChart.Draw(series, Fits, Unit) : null;

    public Chart? DrawStock()
    {
        if (Study is not { Row.OnHand: { } onHand, Estimate.Process: { } process })
        {
            return null;
        }

        var leadTimeDays = (int)Math.Ceiling(Problem(Study.Terms).LeadTimeDays);
        var deliveries = OpenLines
            .Select(line => (line.HasArrived ? Today : line.ExpectedOn ?? line.PlacedOn.AddDays(leadTimeDays), line.Outstanding))
            .Concat(Recommended is null ? [] : [(Recommended.ExpectedOn, Recommended.Quantity)]);
        return new StockChart(onHand, [.. deliveries], process, Study.Terms.Shortage == ShortageKind.LostSale, Today)
            .Draw(Study.Policy, Unit);
    }

    public Chart? DrawCost() => Study.Policy is { } policy
        ? CostChart.Draw(CostCurve.For(Problem(Study.Terms), policy, Supplier, Place.Terms, options.Planning), policy, Study.Terms, Unit)
        : null;

    /// <summary>The best policy for this item by itself: no order shared, no limit, and no planner's override.</summary>
    public PolicyRecommended SolveAlone(ItemUpdated terms)
    {
        var input = Input();
        var unlimited = Place.Terms with { Capacity = null, Capital = null };
        var problem = new LocationProblem(
            unlimited, input.Suppliers, [Problem(terms with { Override = null })], input.AsOf, input.Settings);
        return PolicySolver.Solve(problem, Aborted).Policies[0];
    }

    private ItemProblem Problem(ItemUpdated terms) =>
        LocationPlanner.Problem(new PlanItem(terms, [], [], null), Study.Estimate.Process, Input());

    private PlanInput Input()
    {
        SupplierUpdated[] suppliers = Supplier is null ? [] : [Supplier];
        return new(Place.Terms, suppliers.ToDictionary(terms => terms.Supplier), [], Study.AsOf, options.Planning);
    }
}
