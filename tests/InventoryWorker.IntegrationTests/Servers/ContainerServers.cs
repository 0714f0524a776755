using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Docker.DotNet.Models;
using DotNet.Testcontainers.Containers;
using Npgsql;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;
using Testcontainers.PostgreSql;
using Testcontainers.RabbitMq;

namespace InventoryWorker.IntegrationTests.Servers;

/// <summary>The images of docker-compose.yml, on fixed loopback ports, since Docker would choose new ones at a restart.</summary>
internal sealed class ContainerServers : IServerPair
{
    private const string User = "inventory";
    private const int ManagementPort = 15672;
    private const int StartSeconds = 180;

    private readonly PostgreSqlContainer _postgres;
    private readonly RabbitMqContainer _rabbitMq;
    private readonly ServerAddresses _addresses;

    public ContainerServers()
    {
        var password = $"p{Guid.NewGuid():N}";
        var ports = FreePorts(3);
        _postgres = new PostgreSqlBuilder("postgres:17")
            .WithUsername(User)
            .WithPassword(password)
            // The module turns durability off; the later setting wins.
            .WithCommand("-c", "fsync=on", "-c", "full_page_writes=on", "-c", "synchronous_commit=on", "-c", "max_connections=300")
            .WithPortBinding(ports[0], PostgreSqlBuilder.PostgreSqlPort)
            .WithCreateParameterModifier(BindToLoopback)
            .Build();
        _rabbitMq = new RabbitMqBuilder("rabbitmq:4.1-management")
            .WithUsername(User)
            .WithPassword(password)
            .WithPortBinding(ports[1], RabbitMqBuilder.RabbitMqPort)
            .WithPortBinding(ports[2], ManagementPort)
            .WithCreateParameterModifier(BindToLoopback)
            .Build();
        _addresses = new ServerAddresses(
            string.Create(CultureInfo.InvariantCulture, $"Host=127.0.0.1;Port={ports[0]};Database=postgres;Username={User};Password={password}"),
            new UriBuilder("amqp", "127.0.0.1", ports[1]) { UserName = User, Password = password }.Uri,
            new UriBuilder("http", "127.0.0.1", ports[2]).Uri);
    }

    public async Task<ServerAddresses> StartAsync()
    {
        await Task.WhenAll(_postgres.StartAsync(), _rabbitMq.StartAsync());
        return _addresses;
    }

    public Task CrashAsync(Server server) => ExternalProgram.RunAsync("docker", "kill", ContainerOf(server).Id);

    public async Task RestartAsync(Server server)
    {
        await ExternalProgram.RunAsync("docker", "start", ContainerOf(server).Id);
        for (var second = 1; ; second++)
        {
            try
            {
                await ConnectAsync(server);
                return;
            }
            catch (Exception exception) when (exception is NpgsqlException or BrokerUnreachableException && second < StartSeconds)
            {
                await Task.Delay(TimeSpan.FromSeconds(1));
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _postgres.DisposeAsync();
        await _rabbitMq.DisposeAsync();
    }

    private static void BindToLoopback(CreateContainerParameters parameters)
    {
        foreach (var binding in parameters.HostConfig?.PortBindings?.Values.SelectMany(bindings => bindings) ?? [])
        {
            binding.HostIP = "127.0.0.1";
        }
    }

    private static int[] FreePorts(int count)
    {
        var listeners = Enumerable.Range(0, count).Select(_ => new TcpListener(IPAddress.Loopback, 0)).ToList();
        listeners.ForEach(listener => listener.Start());
        var ports = listeners.Select(listener => ((IPEndPoint)listener.LocalEndpoint).Port).ToArray();
        listeners.ForEach(listener => listener.Dispose());
        return ports;
    }

    private IContainer ContainerOf(Server server) => server == Server.Postgres ? _postgres : _rabbitMq;

    private async Task ConnectAsync(Server server)
    {
        if (server == Server.Postgres)
        {
            await using var database = new NpgsqlConnection($"{_addresses.Postgres};Pooling=false");
            await database.OpenAsync();
        }
        else
        {
            await using var broker = await new ConnectionFactory { Uri = _addresses.RabbitMq }.CreateConnectionAsync();
        }
    }
}
