using Npgsql;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace InventoryWorker.IntegrationTests.Servers;

[Collection(UsesServers.Name)]
public sealed class TestServersTests(TestServers servers)
{
    [Fact]
    public async Task Sites_are_durable_and_share_no_table_or_queue()
    {
        await using var first = await servers.CreateSiteAsync();
        await using var second = await servers.CreateSiteAsync();

        await ScalarAsync(first, "CREATE TABLE notes (id int)");
        await OnChannelAsync(first, channel => channel.QueueDeclareAsync("notes", durable: true, exclusive: false, autoDelete: false));

        Assert.Equal(
            true, await ScalarAsync(first, "SELECT current_setting('fsync')::bool AND current_setting('synchronous_commit')::bool"));
        Assert.Equal(true, await ScalarAsync(second, "SELECT to_regclass('notes') IS NULL"));
        await Assert.ThrowsAsync<OperationInterruptedException>(
            () => OnChannelAsync(second, channel => channel.QueueDeclarePassiveAsync("notes")));
    }

    private static async Task<object?> ScalarAsync(TestSite site, string sql)
    {
        await using var source = NpgsqlDataSource.Create(site.Postgres);
        await using var command = source.CreateCommand(sql);
        return await command.ExecuteScalarAsync();
    }

    private static async Task OnChannelAsync(TestSite site, Func<IChannel, Task> act)
    {
        await using var connection = await new ConnectionFactory { Uri = new Uri(site.RabbitMq) }.CreateConnectionAsync();
        await using var channel = await connection.CreateChannelAsync();
        await act(channel);
    }
}
