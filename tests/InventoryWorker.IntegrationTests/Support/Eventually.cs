namespace InventoryWorker.IntegrationTests.Support;

internal static class Eventually
{
    /// <summary>Only there so that a broken test ends. No test measures speed by it.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    public static async Task<T> GetAsync<T>(Func<Task<T?>> look, string what)
        where T : class
    {
        using var patience = new CancellationTokenSource(Patience);
        while (!patience.IsCancellationRequested)
        {
            if (await look() is { } found)
            {
                return found;
            }

            await Task.Delay(25);
        }

        throw new TimeoutException($"Gave up waiting for {what}.");
    }

    public static Task TrueAsync(Func<Task<bool>> holds, string what) => GetAsync(async () => await holds() ? what : null, what);
}
