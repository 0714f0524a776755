using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.RegularExpressions;
using InventoryWorker.IntegrationTests.Servers;
using InventoryWorker.IntegrationTests.Support;

namespace InventoryWorker.IntegrationTests.Web;

[Collection(UsesServers.Name)]
public sealed partial class ApiTests(TestServers servers)
{
    [Fact]
    public async Task Cursors_and_pages_visit_every_row_once()
    {
        await using var scene = await Scene.StartAsync(servers);
        string[] skus = [.. Enumerable.Range(100, 130).Select(number => $"S{number}")];
        await scene.SendAsync(
            [.. skus.Select((sku, index) => scene.Event("stock.counted", "2026-01-05", $"'sku':'{sku}','onHand':{index / 4}"))]);
        await scene.SendAsync(
        [
            scene.Event("item.updated", "2026-01-05", "'sku':'UNCOUNTED'"),
            .. skus.Take(3).SelectMany(sku => new[]
            {
                scene.Event("item.updated", "2026-01-05", $"'location':'north','sku':'{sku}','override':{{'reorderPoint':5,'lotSize':10}}"),
                scene.Event("stock.counted", "2026-01-05", $"'location':'north','sku':'{sku}','onHand':1"),
                scene.Event("stock.counted", "2026-01-05", $"'location':'north','sku':'{sku}','onHand':'many'"),
            }),
        ]);
        await scene.ReoptimizeAsync("north");
        await scene.ReoptimizeAsync("north");

        Assert.Equal([.. skus, "UNCOUNTED", .. skus[..3]], await WalkAsync(scene, "items?limit=11", "sku"));
        Assert.Equal(["main", "north"], await WalkAsync(scene, "items?limit=1&sku=S101", "location"));
        Assert.Equal(skus[..3], await WalkAsync(scene, "items?limit=3&location=north&sku=", "sku"));
        Assert.Equal(skus[..3], (await WalkAsync(scene, "rejected-events?limit=2", "sku")).Order());
        Assert.Empty(await WalkAsync(scene, "rejected-events?location=main", "sku"));
        Assert.Equal(3, (await WalkAsync(scene, "recommendations?limit=1", "recommendationId")).Distinct().Count());
        var forOneItem = Assert.Single(await scene.Worker.ListAsync("recommendations?sku=S101"));
        Assert.Equal("S101", forOneItem.GetProperty("lines")[0].GetProperty("sku").GetString());
        Assert.Equal(2, (await WalkAsync(scene, "runs?limit=1&location=north", "trigger")).Count(trigger => trigger == "requested"));

        // Ties and an unknown stock, over three pages.
        Assert.Equal([.. skus, "UNCOUNTED"], await BrowseAsync(scene, "sort=onHand"));
        Assert.Equal([.. skus.Reverse(), "UNCOUNTED"], await BrowseAsync(scene, "sort=onHand&order=desc"));
        Assert.Equal(["UNCOUNTED", .. skus.Reverse()], await BrowseAsync(scene, "sort=sku&order=desc"));
        Assert.Equal(skus.Reverse(), await BrowseAsync(scene, "sort=sku&order=desc&q=s"));
    }

    [Fact]
    public async Task An_items_history_and_fits_come_from_its_sales()
    {
        await using var scene = await Scene.StartAsync(servers, new MovableClock("2026-01-09T09:00:00Z"));
        int[] sold = [2, 4, 4, 4, 5, 5, 7, 9];
        await scene.SendAsync(
            [.. sold.Select((units, day) => scene.Event("demand.recorded", $"2026-01-0{day + 1}", $"'sku':'A/1','quantity':{units}"))]);
        await scene.ReoptimizeAsync();

        var periods = (await GetAsync(scene, "items/history?sku=A/1")).GetProperty("periods").EnumerateArray().ToList();
        var fits = (await GetAsync(scene, "items/fits?sku=A/1")).GetProperty("fits").EnumerateArray().ToList();

        Assert.Equal(sold, periods.Select(period => period.GetProperty("quantity").GetInt32()));
        Assert.Equal("2026-01-01", periods[0].GetProperty("start").GetString());
        Assert.Equal(14, fits.Count);
        var poisson = fits.Single(fit => fit.GetProperty("family").GetString() == "poisson");
        Assert.Equal(5, poisson.GetProperty("parameters").GetProperty("mean").GetDouble(), 9);
    }

    [Fact]
    public async Task Errors_are_problem_details_that_name_the_mistake()
    {
        await using var scene = await Scene.StartAsync(servers);
        (string Route, HttpStatusCode Status, string Names)[] mistakes =
        [
            ("items?limit=0", HttpStatusCode.BadRequest, "limit is 0"),
            ("runs?limit=1001", HttpStatusCode.BadRequest, "from 1 to 1000"),
            ("items?limit=ten", HttpStatusCode.BadRequest, "ten"),
            ("recommendations?cursor=nonsense", HttpStatusCode.BadRequest, "cursor is 'nonsense'"),
            ("rejected-events?sku=%00", HttpStatusCode.BadRequest, "NUL"),
            ("items/history", HttpStatusCode.BadRequest, "sku"),
            ("items/fits?sku=A&location=nowhere", HttpStatusCode.NotFound, "nowhere"),
            ("orders", HttpStatusCode.NotFound, "address"),
        ];

        foreach (var (route, status, names) in mistakes)
        {
            using var response = await scene.Worker.Http.GetAsync($"/api/v1/{route}");
            Assert.Equal(
                (route, status, "application/problem+json"), (route, response.StatusCode, response.Content.Headers.ContentType?.MediaType));
            var problem = await response.Content.ReadFromJsonAsync<JsonElement>();
            Assert.Contains(names, problem.GetProperty("detail").GetString(), StringComparison.OrdinalIgnoreCase);
        }

        using var write = await scene.Worker.Http.PostAsync("/api/v1/items", null);
        Assert.Equal(HttpStatusCode.MethodNotAllowed, write.StatusCode);
    }

    [Fact]
    public async Task The_OpenAPI_document_is_the_one_in_the_docs()
    {
        await using var scene = await Scene.StartAsync(servers);
        var snapshot = Repository.PathOf("docs/openapi.json");

        var served = (await scene.Worker.Http.GetStringAsync("/openapi/v1.json")).ReplaceLineEndings("\n").TrimEnd() + "\n";

        var copy = Path.Combine(AppContext.BaseDirectory, "openapi.json");
        await File.WriteAllTextAsync(copy, served);
        Assert.True(served == await File.ReadAllTextAsync(snapshot), $"The API has changed. If that is meant, copy {copy} to {snapshot}.");
    }

    private static Task<JsonElement> GetAsync(Scene scene, string route) =>
        scene.Worker.Http.GetFromJsonAsync<JsonElement>($"/api/v1/{route}");

    private static async Task<List<string?>> WalkAsync(Scene scene, string route, string field)
    {
        var values = new List<string?>();
        for (var cursor = ""; cursor is not null && values.Count < 1000;)
        {
            var page = await GetAsync(scene, $"{route}&cursor={cursor}");
            values.AddRange(page.GetProperty("items").EnumerateArray().Select(item => item.GetProperty(field).GetString()));
            cursor = page.GetProperty("next").GetString();
        }

        return values;
    }

    private static async Task<List<string>> BrowseAsync(Scene scene, string query)
    {
        var pages = await Task.WhenAll(
            Enumerable.Range(1, 3).Select(page => scene.Worker.Http.GetStringAsync($"/items?{query}&page={page}")));
        return [.. ItemLink().Matches(string.Concat(pages)).Select(link => link.Groups[1].Value)];
    }

    [GeneratedRegex("sku=(\\w+)\"")]
    private static partial Regex ItemLink();
}
