namespace InventoryWorker.IntegrationTests.Servers;

internal enum Server
{
    Postgres,
    RabbitMq,
}

/// <summary>A PostgreSQL and a RabbitMQ that the tests start themselves. Disposal stops them and deletes their data.</summary>
internal interface IServerPair : IAsyncDisposable
{
    Task<ServerAddresses> StartAsync();

    Task CrashAsync(Server server);

    Task RestartAsync(Server server);
}
