using System.Runtime.InteropServices;

namespace InventoryWorker.Reoptimization;

/// <summary>Gives each task a thread of its own that yields the core to intake, so that orders do not wait for planning.</summary>
internal sealed class LowPriorityScheduler : TaskScheduler
{
    private const int Niceness = 10;

    public static LowPriorityScheduler Instance { get; } = new();

    protected override void QueueTask(Task task) => new Thread(() => Run(task)) { IsBackground = true, Name = "Planning" }.Start();

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => Current == this && TryExecuteTask(task);

    protected override IEnumerable<Task> GetScheduledTasks() => [];

    [DllImport("libc")]
    private static extern int setpriority(int which, int who, int priority);

    private void Run(Task task)
    {
        if (OperatingSystem.IsLinux())
        {
            // Thread.Priority does nothing on Linux, where "this process" means this thread. A refusal costs only latency.
            _ = setpriority(which: 0, who: 0, Niceness);
        }
        else
        {
            Thread.CurrentThread.Priority = ThreadPriority.BelowNormal;
        }

        TryExecuteTask(task);
    }
}
