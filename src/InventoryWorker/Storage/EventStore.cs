using InventoryWorker.Planning.Ledger;

namespace InventoryWorker.Storage;

/// <summary>The record of accepted events. Its primary key is what makes an event count once.</summary>
internal static class EventStore
{
    /// <summary>No time zone is further from UTC, so no stored wall clock is further from its instant.</summary>
    private static readonly TimeSpan WidestOffset = TimeSpan.FromHours(15);

    /// <summary>Stores events of distinct identities, and returns for each one that was known what is stored in its place.</summary>
    public static async Task<List<TimedEvent>> AddEventsAsync(this Transaction transaction, IReadOnlyList<TimedEvent> events)
    {
        // Two replicas that insert in the same order cannot deadlock on each other's events.
        var added = await transaction.QueryAsync(
            $"""
            insert into events ({StoredEvent.Columns})
            select * from unnest($1::text[], $2::text[], $3::text[], $4::text[], $5::timestamptz[], $6::int2[], $7::int2[], $8::numeric[], $9::json[])
                as e({StoredEvent.Columns})
            order by source collate "C", id collate "C"
            on conflict do nothing
            returning source, id
            """,
            [
                events.Column(e => e.Event.Source ?? ""), events.Column(e => e.Event.Id), events.Column(e => e.Event.Location),
                events.Column(e => StoredEvent.SubjectOf(e.Event)), events.Column(e => e.Event.OccurredAt.UtcDateTime),
                events.Column(e => (short)StoredEvent.KindOf(e.Event)), events.Column(e => (short)e.Form),
                events.Column(e => StoredEvent.QuantityOf(e.Event)), events.Column(e => StoredEvent.DetailOf(e.Event)),
            ],
            row => (Source: row.GetString(0), Id: row.GetString(1)));
        if (added.Count == events.Count)
        {
            return [];
        }

        var known = events.Select(e => e.Event.Identity()).Except(added).ToList();
        return await transaction.QueryAsync(
            $"""
            select stored.* from unnest($1::text[], $2::text[]) as known(source, id),
            lateral (select {StoredEvent.Columns} from events where source = known.source and id = known.id offset 0) as stored
            """,
            [known.Column(k => k.Source), known.Column(k => k.Id)],
            StoredEvent.Read);
    }

    /// <summary>Each subject's events of the given kinds, from its time on (and a few before it), or all when that is null.</summary>
    public static async Task<ILookup<string, TimedEvent>> ReadEventsAsync(
        this Transaction transaction, string location, IReadOnlyList<(string Subject, DateTime? From)> subjects, params EventKind[] kinds)
    {
        // "offset 0" keeps the planner to one index scan a subject, however stale its statistics.
        var events = subjects.Count == 0 ? [] : await transaction.QueryAsync(
            $"""
            select stored.* from unnest($2::text[], $3::timestamptz[]) as wanted(subject, since), unnest($4::int2[]) as kinds(kind),
            lateral (
                select {StoredEvent.Columns} from events
                where subject = wanted.subject and location = $1 and kind = kinds.kind and occurred_at >= wanted.since offset 0) as stored
            """,
            [
                location, subjects.Column(s => s.Subject), subjects.Column(s => (s.From ?? DateTime.UnixEpoch) - WidestOffset),
                kinds.Column(k => (short)k),
            ],
            StoredEvent.Read);
        return events.ToLookup(e => StoredEvent.SubjectOf(e.Event));
    }

    public static Task<ILookup<string, TimedEvent>> ReadEventsAsync(
        this Transaction transaction, string location, IEnumerable<string> subjects, params EventKind[] kinds) =>
        transaction.ReadEventsAsync(location, subjects.Column(subject => (subject, (DateTime?)null)), kinds);
}
