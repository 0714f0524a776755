namespace InventoryWorker.Output;

/// <summary>Shortens what is said of many items to a few lines.</summary>
internal static class ItemNotes
{
    private const int MostNotes = 10;
    private const int MostNamed = 3;

    /// <summary>One line for each distinct note, the commonest first, and a count of the rest.</summary>
    public static IEnumerable<string> Summarise(IEnumerable<(string Sku, string Note)> notes)
    {
        var groups = notes.GroupBy(entry => entry.Note, entry => entry.Sku).OrderByDescending(group => group.Count()).ToList();
        var lines = groups.Take(MostNotes).Select(group => $"{Name([.. group])}: {group.Key}");
        return groups.Count > MostNotes ? lines.Append(FormattableString.Invariant($"and {groups.Count - MostNotes:N0} more.")) : lines;
    }

    public static string Name(IReadOnlyList<string> skus) => string.Join(", ", skus.Take(MostNamed))
        + (skus.Count > MostNamed ? FormattableString.Invariant($" and {skus.Count - MostNamed:N0} more") : "");
}
