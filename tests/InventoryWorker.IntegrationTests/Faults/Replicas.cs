using InventoryWorker.IntegrationTests.Servers;
using InventoryWorker.IntegrationTests.Support;

namespace InventoryWorker.IntegrationTests.Faults;

/// <summary>The workers of one site. PostgreSQL knows each by its number.</summary>
internal sealed class Replicas : IAsyncDisposable
{
    private readonly List<WorkerProcess> everStarted = [];
    private readonly WorkerProcess[] running;
    private readonly TestSite site;
    private string cron;

    /// <summary>They start together, on an empty database.</summary>
    public Replicas(TestSite site, FaultPlan plan)
    {
        (this.site, cron) = (site, $"0/{plan.NightSeconds} * * * * ?");
        running = [.. Enumerable.Range(0, plan.Replicas).Select(Start)];
    }

    public IReadOnlyList<WorkerProcess> Running => running;

    public string Logs => string.Join("\n---\n", everStarted.Select(worker => worker.Log));

    public async Task ReplaceAsync(int number)
    {
        await running[number].KillAsync();
        running[number] = Start(number);
    }

    /// <summary>With no more nights, so that their work comes to an end.</summary>
    public async Task StartAgainAsync()
    {
        cron = "0 0 2 1 1 ? 2099";
        for (var number = 0; number < running.Length; number++)
        {
            await ReplaceAsync(number);
        }

        await WaitUntilReadyAsync();
    }

    public Task WaitUntilReadyAsync() => Task.WhenAll(running.Select(worker => worker.WaitUntilReadyAsync()));

    public Task WaitUntilLiveButNotReadyAsync() => Task.WhenAll(running.Select(worker => worker.WaitUntilLiveButNotReadyAsync()));

    public async ValueTask DisposeAsync()
    {
        foreach (var worker in everStarted)
        {
            await worker.DisposeAsync();
        }
    }

    private WorkerProcess Start(int number)
    {
        everStarted.Add(new WorkerProcess(
            site,
            $"ConnectionStrings__Postgres={site.Postgres};Application Name=inventory-worker {number}",
            $"Inventory__Schedule__Cron={cron}",
            "Inventory__Schedule__LeaseSeconds=6",
            "Inventory__Planning__RevisionThreshold=0",
            $"Inventory__Subscribers__{Buyer.Queue}=#",

            // Or one replica would take all that there is.
            "Inventory__Intake__Prefetch=20"));
        return everStarted[^1];
    }
}
