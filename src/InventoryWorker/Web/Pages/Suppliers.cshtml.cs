using InventoryWorker.Contracts;
using InventoryWorker.Storage;
using Microsoft.EntityFrameworkCore;

namespace InventoryWorker.Web.Pages;

internal sealed class SuppliersPage(Database database) : SitePage(database)
{
    private const int PageSize = 100;

    public IReadOnlyList<(string Name, int Items, SupplierCost? Cost)> Suppliers { get; private set; } = [];

    public Pager Pager => Paged(Suppliers.Count, PageSize);

    public async Task OnGetAsync()
    {
        await using var db = Database.CreateContext();
        var counts = await db.Items.Where(item => item.LocationId == Place.Id && item.Supplier != "")
            .GroupBy(item => item.Supplier).Select(items => new { items.Key, Count = items.Count() })
            .ToDictionaryAsync(supplier => supplier.Key, supplier => supplier.Count, Aborted);
        var stated = await db.Suppliers.Where(supplier => supplier.LocationId == Place.Id)
            .Select(supplier => supplier.Name).ToListAsync(Aborted);
        var costs = ((await Place.LastPlanAsync(db, Aborted))?.Suppliers ?? []).ToDictionary(cost => cost.Supplier);
        Suppliers =
        [
            .. counts.Keys.Union(stated).Order(StringComparer.OrdinalIgnoreCase)
                .Select(name => (name, counts.GetValueOrDefault(name), costs.GetValueOrDefault(name))),
        ];
    }
}
