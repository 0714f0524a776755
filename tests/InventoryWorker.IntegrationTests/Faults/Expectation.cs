namespace InventoryWorker.IntegrationTests.Faults;

/// <summary>What a workload must come to: each event applied once, in the order of its number, with none of the worker's code.</summary>
internal sealed class Expectation
{
    public Expectation(Workload workload)
    {
        OnHand = [.. Enumerable.Repeat(Workload.OpeningStock, workload.Items)];
        foreach (var e in workload.Events)
        {
            OnHand[e.Item] = e.Movement switch
            {
                Movement.Count => e.Quantity,
                Movement.Sale or Movement.OneOff => OnHand[e.Item] - e.Quantity,
                Movement.Adjustment or Movement.Receipt => OnHand[e.Item] + e.Quantity,
                _ => OnHand[e.Item],
            };
            if (e.Movement is Movement.Sale or Movement.Lost)
            {
                var day = (e.Item, workload.DayOf(e));
                Demand[day] = Demand.GetValueOrDefault(day) + e.Quantity;
            }
            else if (e.Movement is Movement.Invalid or Movement.Conflict)
            {
                Rejected.Add(Workload.IdOf(e));
            }
        }

        Stored = workload.Items + workload.Events.Count - Rejected.Count;
    }

    /// <summary>By item.</summary>
    public int[] OnHand { get; }

    public Dictionary<(int Item, DateOnly Day), int> Demand { get; } = [];

    public List<string> Rejected { get; } = [];

    /// <summary>Accepted events of <see cref="Workload.Source"/>, the opening counts included.</summary>
    public int Stored { get; }

    /// <summary>
    /// The fewest lots that lift the final stock above the reorder point. An item that is only ever sold must have been bought in
    /// exactly this amount, however the orders were timed: a lost order leaves less, and a doubled one more.
    /// </summary>
    public int Need(int item) =>
        OnHand[item] > Workload.ReorderPoint ? 0 : (((Workload.ReorderPoint - OnHand[item]) / Workload.LotSize) + 1) * Workload.LotSize;
}
