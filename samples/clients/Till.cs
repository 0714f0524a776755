using InventoryWorker.Contracts;
using MassTransit;

namespace Samples;

public sealed class Till(IPublishEndpoint bus)
{
    // The id and the time come from the sale itself, so that sending it again is harmless.
    public Task ReportSaleAsync(string lineId, DateTimeOffset soldAt, string sku, decimal quantity) =>
        bus.Publish(new DemandRecorded { Source = "till", Id = lineId, OccurredAt = soldAt, Sku = sku, Quantity = quantity });
}
