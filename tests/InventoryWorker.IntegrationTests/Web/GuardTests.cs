using System.Net;
using System.Text;
using InventoryWorker.IntegrationTests.Servers;
using InventoryWorker.IntegrationTests.Support;
using Npgsql;

namespace InventoryWorker.IntegrationTests.Web;

[Collection(UsesServers.Name)]
public sealed class GuardTests(TestServers servers)
{
    private const string Key = "open:sesame-42";

    [Fact]
    public async Task A_key_and_the_host_name_guard_everything_but_the_health_checks()
    {
        await using var site = await servers.CreateSiteAsync();
        await using var worker = await TestWorker.StartAsync(site, null, $"Inventory:ApiKey={Key}", "AllowedHosts=stock.example");
        async Task<HttpStatusCode> StatusAsync(string path, params (string Name, string Value)[] headers)
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, path);
            Array.ForEach(headers, header => request.Headers.TryAddWithoutValidation(header.Name, header.Value));
            using var response = await worker.Http.SendAsync(request);
            return response.StatusCode;
        }

        var basic = $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"anyone:{Key}"))}";
        foreach (var path in new[] { "/", "/items", "/?handler=csv", "/api/v1/items", "/metrics", "/openapi/v1.json", "/assets/site.css" })
        {
            Assert.Equal(HttpStatusCode.Unauthorized, await StatusAsync(path));
            Assert.Equal(HttpStatusCode.Unauthorized, await StatusAsync(path, ("X-Api-Key", Key[..^1])));
            Assert.Equal(HttpStatusCode.Unauthorized, await StatusAsync(path, ("Authorization", "Basic not-base-64")));
            Assert.Equal(HttpStatusCode.OK, await StatusAsync(path, ("X-Api-Key", Key)));
            Assert.Equal(HttpStatusCode.OK, await StatusAsync(path, ("Authorization", $"Bearer {Key}")));
            Assert.Equal(HttpStatusCode.OK, await StatusAsync(path, ("Authorization", basic), ("Host", "stock.example")));
            Assert.Equal(HttpStatusCode.BadRequest, await StatusAsync(path, ("X-Api-Key", Key), ("Host", "other.example")));
        }

        Assert.Equal(HttpStatusCode.OK, await StatusAsync("/health/live", ("Host", "other.example")));
        Assert.Equal(HttpStatusCode.OK, await StatusAsync("/health/ready"));

        await using var browser = await Browser.StartAsync();
        var page = await browser.OpenAsync(worker, new() { HttpCredentials = new() { Username = "planner", Password = Key } });
        await page.GotoAsync("/");
        Assert.Contains("Send some demand first", await page.InnerTextAsync("main"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Without_its_database_it_answers_503_and_tells_nothing_of_the_connection()
    {
        await using var site = await servers.CreateSiteAsync();
        var absent = new NpgsqlConnectionStringBuilder(site.Postgres) { Database = "no_such_database" };
        await using var worker = await TestWorker.StartWithoutWaitingAsync(
            site, null, $"ConnectionStrings:Postgres={absent}", "Inventory:MigrateOnStart=false", "Logging:LogLevel:InventoryWorker=None");
        worker.Http.DefaultRequestHeaders.Accept.ParseAdd("text/html");

        foreach (var (path, type) in new[] { ("/", "text/html"), ("/api/v1/items", "application/problem+json") })
        {
            using var response = await worker.Http.GetAsync(path);
            var body = await response.Content.ReadAsStringAsync();
            Assert.Equal((HttpStatusCode.ServiceUnavailable, type), (response.StatusCode, response.Content.Headers.ContentType?.MediaType));
            Assert.Contains("The database cannot answer", body, StringComparison.Ordinal);
            Assert.DoesNotContain("no_such_database", body, StringComparison.Ordinal);
        }
    }
}
