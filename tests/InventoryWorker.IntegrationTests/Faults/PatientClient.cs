using System.Diagnostics;
using System.Text;
using InventoryWorker.IntegrationTests.Support;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace InventoryWorker.IntegrationTests.Faults;

/// <summary>A well-behaved AMQP client for one caller at a time: whatever the broker has not confirmed, it does again.</summary>
internal sealed class PatientClient(string amqpUri) : IAsyncDisposable
{
    private TestBroker? broker;

    public Task SendAsync(IEnumerable<IEnumerable<string>> messages)
    {
        var bodies = messages.Select(events => Encoding.UTF8.GetBytes($"[{string.Join(',', events)}]")).ToList();
        return UseAsync(async connected =>
        {
            await Task.WhenAll(bodies.Select(body => connected.SendAsync(body, new BasicProperties { Persistent = true })));
            return true;
        });
    }

    public async Task<T> UseAsync<T>(Func<TestBroker, Task<T>> use)
    {
        var started = Stopwatch.GetTimestamp();
        while (true)
        {
            try
            {
                broker ??= await TestBroker.ConnectAsync(amqpUri);
                return await use(broker).WaitAsync(Eventually.Patience);
            }
            catch (Exception error) when (error is RabbitMQClientException or IOException or OperationCanceledException or TimeoutException
                && Stopwatch.GetElapsedTime(started) < FaultHarness.Patience)
            {
                await DisposeAsync();
                await Task.Delay(250);
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref broker, null) is { } old)
        {
            await old.DisposeAsync();
        }
    }
}
