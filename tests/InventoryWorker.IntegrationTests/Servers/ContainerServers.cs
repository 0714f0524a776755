using System.Globalization;
using System.Text;
using Docker.DotNet.Models;
using DotNet.Testcontainers.Builders;
using DotNet.Testcontainers.Configurations;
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
    private const string PemPath = "/etc/server.pem";
    private const string SettingsPath = "/etc/rabbitmq/conf.d/90-extras.conf";
    private const uint ServerAccount = 999;

    private readonly PostgreSqlContainer postgres;
    private readonly RabbitMqContainer rabbitMq;
    private readonly ServerAddresses addresses;

    public ContainerServers(ServerExtras? extras)
    {
        var password = $"p{Guid.NewGuid():N}";
        int[] ports = [FreePort.Find(), FreePort.Find(), FreePort.Find()];
        postgres = WithExtras(new PostgreSqlBuilder("postgres:17"), extras)
            .WithUsername(User)
            .WithPassword(password)
            // The module turns durability off; the later setting wins.
            .WithCommand("-c", "fsync=on", "-c", "full_page_writes=on", "-c", "synchronous_commit=on", "-c", "max_connections=300")
            .WithPortBinding(ports[0], PostgreSqlBuilder.PostgreSqlPort)
            .WithCreateParameterModifier(BindToLoopback)
            .Build();
        rabbitMq = WithExtras(new RabbitMqBuilder("rabbitmq:4.1-management"), extras)
            .WithUsername(User)
            .WithPassword(password)
            .WithPortBinding(ports[1], RabbitMqBuilder.RabbitMqPort)
            .WithPortBinding(ports[2], ManagementPort)
            .WithCreateParameterModifier(BindToLoopback)
            .Build();
        addresses = new ServerAddresses(
            string.Create(
                CultureInfo.InvariantCulture, $"Host=127.0.0.1;Port={ports[0]};Database=postgres;Username={User};Password={password}"),
            new UriBuilder("amqp", "127.0.0.1", ports[1]) { UserName = User, Password = password }.Uri,
            new UriBuilder("http", "127.0.0.1", ports[2]).Uri);
    }

    public async Task<ServerAddresses> StartAsync()
    {
        await Task.WhenAll(postgres.StartAsync(), rabbitMq.StartAsync());
        return addresses;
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
        await postgres.DisposeAsync();
        await rabbitMq.DisposeAsync();
    }

    private static void BindToLoopback(CreateContainerParameters parameters)
    {
        foreach (var binding in parameters.HostConfig?.PortBindings?.Values.SelectMany(bindings => bindings) ?? [])
        {
            binding.HostIP = "127.0.0.1";
        }
    }

    private static PostgreSqlBuilder WithExtras(PostgreSqlBuilder builder, ServerExtras? extras) => extras is null ? builder : builder
        .WithResourceMapping(
            Encoding.ASCII.GetBytes(extras.ServerPem), FilePath.Of(PemPath), ServerAccount, ServerAccount, UnixFileModes.UserRead)
        .WithCommand("-c", "ssl=on", "-c", $"ssl_cert_file={PemPath}", "-c", $"ssl_key_file={PemPath}");

    private static RabbitMqBuilder WithExtras(RabbitMqBuilder builder, ServerExtras? extras) => extras is null ? builder : builder
        .WithResourceMapping(Encoding.ASCII.GetBytes(extras.ServerPem), FilePath.Of(PemPath))
        .WithResourceMapping(Encoding.ASCII.GetBytes(extras.RabbitMqSettings("0.0.0.0", PemPath)), FilePath.Of(SettingsPath))
        .WithPortBinding(extras.AmqpsPort, extras.AmqpsPort);

    private IContainer ContainerOf(Server server) => server == Server.Postgres ? postgres : rabbitMq;

    private async Task ConnectAsync(Server server)
    {
        if (server == Server.Postgres)
        {
            await using var database = new NpgsqlConnection($"{addresses.Postgres};Pooling=false");
            await database.OpenAsync();
        }
        else
        {
            await using var broker = await new ConnectionFactory { Uri = addresses.RabbitMq }.CreateConnectionAsync();
        }
    }
}
