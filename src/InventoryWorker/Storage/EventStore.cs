using InventoryWorker.Planning.Ledger;

namespace InventoryWorker.Storage;

/// <summary>Reads the record of accepted events.</summary>
internal static class EventStore
{
    /// <summary>No time zone is further from UTC, so no stored wall clock is further from its instant.</summary>
    private static readonly TimeSpan WidestOffset = TimeSpan.FromHours(15);

    public static Task<List<TimedEvent>> ReadEventsAsync(this Transaction transaction, (string Source, string Id)[] identities) =>
        transaction.QueryAsync(
            $"""
            select stored.* from unnest($1::text[], $2::text[]) as known(source, id),
            lateral (select {StoredEvent.Columns} from events where source = known.source and id = known.id offset 0) as stored
            """,
            [identities.Column(known => known.Source), identities.Column(known => known.Id)],
            StoredEvent.Read);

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
