using System.Globalization;
using InventoryWorker.Contracts;
using InventoryWorker.Planning;
using InventoryWorker.Planning.Terms;
using InventoryWorker.Storage;
using Microsoft.EntityFrameworkCore;

namespace InventoryWorker.Web;

/// <summary>The location being looked at. Its pages tell the time by its clock.</summary>
internal sealed record Place(int Id, string Name, LocationUpdated Terms)
{
    public TimeZoneInfo Zone { get; } = TermsMerge.Zone(Terms);

    public static async Task<Place?> FindAsync(InventoryDb db, string name, CancellationToken cancellationToken)
    {
        var row = await db.Locations.Where(place => place.Name == name).Select(place => new { place.Id, place.Terms })
            .SingleOrDefaultAsync(cancellationToken);
        return row is null
            ? null
            : new Place(row.Id, name, StoredJson.ReadOrNull<LocationUpdated>(row.Terms) ?? TermsMerge.Location(name, []));
    }

    public DateOnly DayAt(DateTimeOffset instant) => Zone.DayAt(instant.UtcDateTime);

    public string Time(DateTimeOffset? instant) =>
        instant is { } known
            ? TimeZoneInfo.ConvertTime(known, Zone).ToString("d MMM, HH:mm", CultureInfo.InvariantCulture)
            : Pages.Figures.Unknown;

    /// <summary>The last run that was completed here.</summary>
    public async Task<PlanCompleted?> LastPlanAsync(InventoryDb db, CancellationToken cancellationToken) =>
        StoredJson.ReadOrNull<PlanCompleted>(await db.Runs.Where(run => run.LocationId == Id && run.Status == RunStatuses.Completed)
            .OrderByDescending(run => run.FinishedAt).Select(run => run.Summary).FirstOrDefaultAsync(cancellationToken));
}
