namespace InventoryWorker.IntegrationTests.Support;

/// <summary>A clock that runs like the real one, from wherever it was last set.</summary>
internal sealed class MovableClock : TimeProvider
{
    private long offsetTicks;

    public MovableClock(string start) => Set(start);

    public override DateTimeOffset GetUtcNow() => DateTimeOffset.UtcNow.AddTicks(Interlocked.Read(ref offsetTicks));

    public void Set(string time) =>
        Interlocked.Exchange(
            ref offsetTicks,
            (DateTimeOffset.Parse(time, global::System.Globalization.CultureInfo.InvariantCulture) - DateTimeOffset.UtcNow).Ticks);
}
