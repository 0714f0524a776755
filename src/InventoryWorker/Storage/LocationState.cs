using InventoryWorker.Contracts;
using InventoryWorker.Planning;
using InventoryWorker.Planning.Terms;
using Npgsql;

namespace InventoryWorker.Storage;

/// <summary>A location as one transaction sees it.</summary>
internal sealed record LocationState(int Id, string Name, LocationUpdated Terms, long TermsVersion, long PlannedVersion)
{
    public const string Columns = "id, name, terms, terms_version, planned_version";

    public TimeZoneInfo Zone => TermsMerge.Zone(Terms);

    public static LocationState Read(NpgsqlDataReader row) => new(
        row.GetInt32(0), row.GetString(1), row.JsonOrNull<LocationUpdated>(2) ?? TermsMerge.Location(row.GetString(1), []),
        row.GetInt64(3), row.GetInt64(4));

    public DateOnly DayAt(DateTimeOffset instant) => Zone.DayAt(instant.UtcDateTime);
}

internal static class LocationStore
{
    /// <summary>Waits until no other transaction may change this location's stock or recommendations. Creates it if need be.</summary>
    public static async Task<LocationState> LockLocationAsync(this Transaction transaction, string name, DateTimeOffset now)
    {
        const string select = $"select {LocationState.Columns} from locations where name = $1 for no key update";
        if (await transaction.QueryAsync(select, [name], LocationState.Read) is [var known])
        {
            return known;
        }

        await transaction.ExecuteAsync(
            """
            insert into locations (name, terms_version, planned_version, scheduled_through, next_sweep_at, swept_supplier, swept_item_id)
            values ($1, 0, 0, $2, $2, '', 0) on conflict do nothing
            """,
            [name, now.UtcDateTime]);
        return (await transaction.QueryAsync(select, [name], LocationState.Read))[0];
    }

    public static async Task<LocationState> ReadLocationAsync(this Transaction transaction, int id) =>
        (await transaction.QueryAsync($"select {LocationState.Columns} from locations where id = $1", [id], LocationState.Read))[0];

    /// <summary>The named suppliers, or all of the location's. One that was never described is left out.</summary>
    public static Task<List<SupplierState>> ReadSuppliersAsync(this Transaction transaction, int locationId, string[]? names = null) =>
        transaction.QueryAsync(
            "select terms, terms_version from suppliers where location_id = $1 and ($2::text[] is null or name = any($2))",
            [locationId, names],
            row => new SupplierState(row.Json<SupplierUpdated>(0), row.GetInt64(1)));
}

internal sealed record SupplierState(SupplierUpdated Terms, long TermsVersion);
