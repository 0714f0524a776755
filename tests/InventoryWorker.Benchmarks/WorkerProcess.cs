using System.Diagnostics;
using InventoryWorker.IntegrationTests.Servers;
using InventoryWorker.IntegrationTests.Support;

namespace InventoryWorker.Benchmarks;

/// <summary>`serve` in a process of its own, so that its memory and time are its own too.</summary>
internal sealed class WorkerProcess(Process process) : IDisposable
{
    public long PeakMegabytes
    {
        get
        {
            process.Refresh();
            return process.PeakWorkingSet64 >> 20;
        }
    }

    public static WorkerProcess Start(TestSite site)
    {
        var start = WorkerProgram.StartInfo(site, "serve");
        (start.RedirectStandardOutput, start.RedirectStandardError) = (false, false);
        start.Environment["Inventory__Schedule__Cron"] = "0 0 2 1 1 ? 2099";
        start.Environment["Logging__LogLevel__InventoryWorker"] = "Warning";
        start.Environment["Logging__LogLevel__Microsoft.Hosting.Lifetime"] = "Warning";
        return new WorkerProcess(Process.Start(start) ?? throw new InvalidOperationException("The worker did not start."));
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}
