namespace InventoryWorker.IntegrationTests.Servers;

/// <summary>For tests that crash servers or need TLS. They take turns, beside the tests on the shared servers.</summary>
[CollectionDefinition(Name)]
public sealed class UsesOwnServers : ICollectionFixture<OwnServers>
{
    public const string Name = "Own servers";
}

public sealed class OwnServers : IAsyncLifetime
{
    private TestServers? servers;

    internal TestServers Servers => servers ?? throw new InvalidOperationException("The servers have not been started.");

    public async Task InitializeAsync() => servers = await TestServers.StartOwnAsync();

    public Task DisposeAsync() => servers?.DisposeAsync() ?? Task.CompletedTask;
}
