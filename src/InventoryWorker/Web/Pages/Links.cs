namespace InventoryWorker.Web.Pages;

/// <summary>Addresses of the pages. Names go in the query, since a SKU may hold slashes and dots that a path would lose.</summary>
internal sealed class Links(string? location)
{
    public const string ProblemPath = "/problem";

    public string To(string path, params (string Name, string? Value)[] query) => path + QueryString.Create(
        query.Prepend((Name: "location", Value: location))
            .Where(pair => !string.IsNullOrEmpty(pair.Value))
            .Select(pair => KeyValuePair.Create(pair.Name, pair.Value)));

    public string Item(string sku) => To("/item", ("sku", sku));

    public string Supplier(string name) => To("/supplier", ("name", name));
}
