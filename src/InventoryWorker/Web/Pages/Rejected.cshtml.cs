using InventoryWorker.Storage;
using InventoryWorker.Web.Api;
using Microsoft.EntityFrameworkCore;

namespace InventoryWorker.Web.Pages;

/// <summary>Of every location, since a bad event may name none, or one that does not exist.</summary>
internal sealed class RejectedPage(Database database) : SitePage(database)
{
    private const int PageSize = 50;

    public int Total { get; private set; }

    public IReadOnlyList<RejectedEvent> Events { get; private set; } = [];

    /// <summary>The id that the next page starts below; null on the last.</summary>
    public long? Older { get; private set; }

    public IReadOnlyList<EventWarningRow> Warnings { get; private set; } = [];

    public async Task OnGetAsync()
    {
        var events = await RejectedEvent.ReadAsync(Database, location: null, sku: null, AskedNumber("before"), PageSize + 1, Aborted);
        Events = [.. events.Take(PageSize)];
        Older = events.Count > PageSize ? Events[^1].Id : null;

        await using var db = Database.CreateContext();
        Total = await db.RejectedEvents.CountAsync(Aborted);
        Warnings = await db.EventWarnings.OrderByDescending(warning => warning.LastSeenAt).Take(PageSize).ToListAsync(Aborted);
    }
}
