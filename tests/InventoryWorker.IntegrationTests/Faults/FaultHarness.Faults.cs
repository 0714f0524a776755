using InventoryWorker.IntegrationTests.Servers;

namespace InventoryWorker.IntegrationTests.Faults;

// What each fault does, and what must hold while it lasts.
internal sealed partial class FaultHarness
{
    private static readonly TimeSpan ShortFreeze = TimeSpan.FromSeconds(3);

    /// <summary>Half of the stage is under way when the fault strikes, and the rest is sent while it lasts.</summary>
    private async Task InflictAsync(Fault fault, Moment moment, List<NumberedEvent[]> stage)
    {
        var (victim, delay) = (random.Next(plan.Replicas), random.Next(500));
        Task sending;
        await using (var trap = await Trap.SetAsync(database, moment))
        {
            sending = SendAsync(stage[..(stage.Count / 2)]);
            if (moment == Moment.Any)
            {
                await Task.Delay(delay);
            }
            else
            {
                await UntilAsync(async () => (victim = await trap.CaughtAsync() ?? -1) >= 0, $"a worker to reach {moment}");
            }

            await StrikeAsync(fault, victim);
        }

        await RecoverAsync(fault, victim, SendRestAsync());

        async Task SendRestAsync()
        {
            await sending;
            await SendAsync(stage[(stage.Count / 2)..]);
        }
    }

    private Task StrikeAsync(Fault fault, int victim) => fault switch
    {
        Fault.KillWorker => replicas.Running[victim].KillAsync(),
        Fault.FreezeWorker or Fault.FreezeWorkerUntilReplaced => replicas.Running[victim].SignalAsync("STOP"),
        Fault.KillRabbitMq => servers.CrashAsync(Server.RabbitMq),
        Fault.Blackout => Task.WhenAll(
            servers.CrashAsync(Server.Postgres), servers.CrashAsync(Server.RabbitMq), replicas.Running[victim].KillAsync()),
        _ => servers.CrashAsync(Server.Postgres),
    };

    private async Task RecoverAsync(Fault fault, int victim, Task sending)
    {
        switch (fault)
        {
            case Fault.KillWorker:
                await replicas.ReplaceAsync(victim);
                break;
            case Fault.FreezeWorker:
                await Task.Delay(ShortFreeze);
                await replicas.Running[victim].SignalAsync("CONT");
                break;
            case Fault.FreezeWorkerUntilReplaced:
                await sending;
                await WaitUntilReplacedAsync();
                await replicas.Running[victim].SignalAsync("CONT");
                break;
            case Fault.CrashPostgres:
                await RestartAsync(Server.Postgres);
                break;
            case Fault.CrashPostgresAndStopWorker:
                await sending;
                Assert.Equal(0, await replicas.Running[victim].StopAsync());
                await replicas.ReplaceAsync(victim);
                await RestartAsync(Server.Postgres);
                break;
            case Fault.CrashPostgresForLong:
                await sending;
                await UntilAsync(async () => (await EventsQueueAsync()).ConsumerCount < plan.Replicas, "the consumer timeout");
                await RestartAsync(Server.Postgres);
                break;
            case Fault.KillRabbitMq:
                await RestartAsync(Server.RabbitMq);
                break;
            case Fault.Blackout:
                await replicas.ReplaceAsync(victim);
                await RestartAsync(Server.Postgres);
                await RestartAsync(Server.RabbitMq);
                break;
        }

        await sending;
    }

    private async Task RestartAsync(Server server)
    {
        await replicas.WaitUntilLiveButNotReadyAsync();
        await servers.RestartAsync(server);
        database.Reconnect();
    }

    /// <summary>A later run of every location needs each lock that the frozen worker may hold, and its message needs the outbox.</summary>
    private async Task WaitUntilReplacedAsync()
    {
        var lastRun = await LastRunAsync();
        await UntilAsync(
            async () => await EventsQueueAsync() is { MessageCount: 0 } queue && queue.ConsumerCount < plan.Replicas
                && await database.CountAsync(
                    $"""
                    locations where exists (
                        select from runs where location_id = locations.id and id > {lastRun} and trigger = 'scheduled'
                            and summary is not null
                            and not exists (select from outbox where message_id::text = summary ->> 'id'))
                    """) == plan.Locations,
            "the other workers to take over");
    }
}
