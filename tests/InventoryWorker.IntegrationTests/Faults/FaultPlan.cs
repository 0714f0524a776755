using System.Globalization;

namespace InventoryWorker.IntegrationTests.Faults;

internal enum Fault
{
    KillWorker,
    FreezeWorker,

    /// <summary>It thaws only when the others have done all of the work, its own included.</summary>
    FreezeWorkerUntilReplaced,

    CrashPostgres,

    /// <summary>A worker is stopped politely during the outage, and its successor starts during it.</summary>
    CrashPostgresAndStopWorker,

    /// <summary>The outage lasts until the broker's consumer timeout has taken messages back.</summary>
    CrashPostgresForLong,

    KillRabbitMq,

    /// <summary>Both servers and a worker die. The worker starts first, then PostgreSQL, then RabbitMQ.</summary>
    Blackout,
}

/// <summary>How much the harness does. The seed fixes the events, their order and the faults, but not the timing of processes.</summary>
internal sealed record FaultPlan(int Seed, int Events, int Items, int Locations, int Replicas, int NightSeconds, (Fault, Moment)[] Faults)
{
    private static readonly (Fault, Moment)[] Essential =
    [
        (Fault.KillWorker, Moment.Intake), (Fault.KillWorker, Moment.Run), (Fault.KillWorker, Moment.Send),
        (Fault.FreezeWorker, Moment.Run),
        (Fault.CrashPostgresAndStopWorker, Moment.Intake), (Fault.Blackout, Moment.Any),
    ];

    private static readonly (Fault, Moment)[] Slow =
    [
        (Fault.KillRabbitMq, Moment.Intake), (Fault.KillRabbitMq, Moment.Send), (Fault.KillRabbitMq, Moment.Any),
        (Fault.FreezeWorkerUntilReplaced, Moment.Intake), (Fault.FreezeWorkerUntilReplaced, Moment.Run),
        (Fault.FreezeWorkerUntilReplaced, Moment.Send), (Fault.CrashPostgresForLong, Moment.Intake),
    ];

    private static readonly Fault[] Quick = [Fault.KillWorker, Fault.FreezeWorker, Fault.CrashPostgres];

    /// <summary>The short form, unless scripts/faults has asked for more.</summary>
    public static FaultPlan FromEnvironment()
    {
        var (seed, events, count) = (Setting("SEED", 1), Setting("EVENTS", 10_000), Setting("COUNT", Essential.Length));
        var random = new Random(seed);
        var drawn = Enumerable.Range(0, count)
            .Select(_ => (Quick[random.Next(Quick.Length)], random.GetItems(Enum.GetValues<Moment>(), 1)[0]));
        var faults = Essential.Concat(Slow).Concat(drawn).Take(count).ToArray();
        random.Shuffle(faults);
        return count <= Essential.Length
            ? new(seed, events, Items: 60, Locations: 2, Replicas: 2, NightSeconds: 3, faults)
            : new(seed, events, Items: 600, Locations: 3, Replicas: 3, NightSeconds: 10, faults);
    }

    private static int Setting(string name, int otherwise) =>
        Environment.GetEnvironmentVariable($"INVENTORY_FAULTS_{name}") is { Length: > 0 } value
            ? int.Parse(value, CultureInfo.InvariantCulture)
            : otherwise;
}
