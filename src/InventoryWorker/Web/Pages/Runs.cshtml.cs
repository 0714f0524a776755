using InventoryWorker.Storage;
using InventoryWorker.Web.Api;
using Microsoft.EntityFrameworkCore;

namespace InventoryWorker.Web.Pages;

internal sealed class RunsPage(Database database) : SitePage(database)
{
    private const int PageSize = 50;

    private int total;

    public Pager Pager => Paged(total, PageSize);

    public IReadOnlyList<Run> Runs { get; private set; } = [];

    public async Task OnGetAsync()
    {
        await using var db = Database.CreateContext();
        var runs = db.Runs.Where(run => run.LocationId == Place.Id);
        total = await runs.CountAsync(Aborted);
        var rows = await runs.OrderByDescending(run => run.Id).Skip(Pager.Skip).Take(PageSize).ToListAsync(Aborted);
        Runs = [.. rows.Select(row => Run.From(row, Place.Name))];
    }
}
