namespace InventoryWorker.IntegrationTests.Servers;

/// <summary>One test's own database and virtual host.</summary>
internal sealed class TestSite(TestServers servers, string name, string postgres, string rabbitMq) : IAsyncDisposable
{
    /// <summary>Of both the database and the virtual host.</summary>
    public string Name => name;

    /// <summary>An Npgsql connection string.</summary>
    public string Postgres => postgres;

    /// <summary>An amqp:// URI.</summary>
    public string RabbitMq => rabbitMq;

    public async ValueTask DisposeAsync() => await servers.DeleteSiteAsync(name);
}
