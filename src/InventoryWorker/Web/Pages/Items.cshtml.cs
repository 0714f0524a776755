using InventoryWorker.Storage;

namespace InventoryWorker.Web.Pages;

internal sealed class ItemsPage(Database database) : SitePage(database)
{
    public const int LongestSearch = 200;

    private const int PageSize = 50;

    private Pager? pager;

    public ItemList List => new(
        Place.Id,
        Asked("q")?.Trim() is { Length: > 0 } search ? search[..Math.Min(search.Length, LongestSearch)] : null,
        Asked("supplier"),
        OneOf("show", [.. ItemList.Filters.Keys]),
        OneOf("sort", [.. ItemList.Sorts.Keys]),
        OneOf("order", ["asc", "desc"]) == "desc");

    public Pager Pager => pager ?? throw new InvalidOperationException("The items have not been read.");

    public IReadOnlyList<ListedItem> Items { get; private set; } = [];

    public async Task OnGetAsync() => (pager, Items) = await List.ReadAsync(Database, total => Paged(total, PageSize), Aborted);

    /// <summary>A second click on a column turns its order round. Numbers start with the largest.</summary>
    public string SortLink(string sort) => Links.To(
        "/items",
        ("q", List.Search),
        ("supplier", List.Supplier),
        ("show", Asked("show")),
        ("sort", sort),
        ("order", (List.Sort == sort ? !List.Descending : ItemList.Sorts[sort].IsNumber) ? "desc" : "asc"));

    private string OneOf(string name, string[] choices) => Asked(name) switch
    {
        null => choices[0],
        var choice when choices.Contains(choice) => choice,
        var other => throw new BadHttpRequestException($"{name} is '{other}'. Use one of {string.Join(", ", choices)}."),
    };
}
