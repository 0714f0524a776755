using InventoryWorker.Contracts;
using InventoryWorker.Planning.Ledger;
using InventoryWorker.Planning.Terms;
using InventoryWorker.Storage;

namespace InventoryWorker.Intake;

/// <summary>Merges terms again from their stored statements, and notes whether anything came out different.</summary>
internal sealed class TermsUpdate(Transaction transaction, LocationState location)
{
    private readonly long nextVersion = location.TermsVersion + 1;

    public LocationState Location { get; private set; } = location;

    public bool Changed => Location.TermsVersion == nextVersion;

    public Task MergeLocationAsync(IEnumerable<TimedEvent> fresh) =>
        fresh.Any(e => e.Event is LocationUpdated) ? MergeLocationAsync() : Task.CompletedTask;

    public async Task MergeLocationAsync()
    {
        var statements = await transaction.ReadEventsAsync(Location.Name, [""], EventKind.LocationTerms);
        var merged = TermsMerge.Location(Location.Name, statements[""]);
        if (merged != Location.Terms)
        {
            Location = Location with { Terms = merged, TermsVersion = nextVersion };
        }
    }

    public async Task MergeSuppliersAsync(IEnumerable<string> names)
    {
        var statements = await transaction.ReadEventsAsync(Location.Name, names.Distinct(), EventKind.SupplierTerms);
        var changed = statements.Count == 0 ? 0 : await transaction.ExecuteAsync(
            """
            insert into suppliers (location_id, terms_version, name, terms) select $1, $2, * from unnest($3::text[], $4::json[])
            on conflict (location_id, name) do update set terms = excluded.terms, terms_version = excluded.terms_version
            where suppliers.terms::text <> excluded.terms::text
            """,
            [
                Location.Id, nextVersion, statements.Column(s => s.Key),
                statements.Column(s => StoredJson.Write(TermsMerge.Supplier(s.Key, s, Location.Zone))),
            ]);
        NoteChange(changed > 0);
    }

    public async Task MergeItemsAsync(IReadOnlyList<ItemState> items)
    {
        var statements = await transaction.ReadEventsAsync(Location.Name, items.Select(item => item.Sku), EventKind.ItemTerms);
        var zone = Location.Zone;
        foreach (var item in items)
        {
            NoteChange(item.SetTerms(TermsMerge.Item(item.Sku, statements[item.Sku], zone), nextVersion));
        }
    }

    /// <summary>Old history outdates a policy as new terms do. Before a location's first run there is none to outdate.</summary>
    public async Task NoteLoadedHistoryAsync(List<ItemState> items)
    {
        const string anyRun = "select from runs where location_id = $1 limit 1";
        if (items.Count > 0 && (await transaction.QueryAsync(anyRun, [Location.Id], _ => true)).Count > 0)
        {
            items.ForEach(item => item.HistoryVersion = nextVersion);
            NoteChange(true);
        }
    }

    public async Task SaveAsync()
    {
        if (Changed)
        {
            await transaction.ExecuteAsync(
                "update locations set terms = $2::json, terms_version = $3 where id = $1",
                [Location.Id, StoredJson.Write(Location.Terms), nextVersion]);
        }
    }

    private void NoteChange(bool changed) => Location = changed ? Location with { TermsVersion = nextVersion } : Location;
}
