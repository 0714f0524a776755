using InventoryWorker.IntegrationTests.Servers;
using Npgsql;

namespace InventoryWorker.IntegrationTests.Faults;

/// <summary>The harness's own way into a site's database, apart from the worker's storage code.</summary>
internal sealed class SiteDatabase(TestSite site) : IAsyncDisposable
{
    private readonly NpgsqlDataSource source = NpgsqlDataSource.Create($"{site.Postgres};Command Timeout=300;Timeout=60");

    public ValueTask<NpgsqlConnection> OpenAsync() => source.OpenConnectionAsync();

    /// <summary>After a crash, the pooled connections are dead.</summary>
    public void Reconnect() => source.Clear();

    public Task ExecuteAsync(string sql) => QueryAsync(sql, _ => true);

    public async Task<long> CountAsync(string fromWhere) =>
        (await QueryAsync($"select count(*) from {fromWhere}", row => row.GetInt64(0)))[0];

    public Task<List<string>> TextsAsync(string sql) => QueryAsync(sql, row => row.GetString(0));

    public async Task<List<T>> QueryAsync<T>(string sql, Func<NpgsqlDataReader, T> read)
    {
        await using var command = source.CreateCommand(sql);
        await using var reader = await command.ExecuteReaderAsync();
        var rows = new List<T>();
        while (await reader.ReadAsync())
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    public ValueTask DisposeAsync() => source.DisposeAsync();
}
