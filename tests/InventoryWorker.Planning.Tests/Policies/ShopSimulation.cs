using InventoryWorker.Contracts;
using InventoryWorker.Planning.Ledger;
using InventoryWorker.Planning.Ordering;
using InventoryWorker.Planning.Policies;

namespace InventoryWorker.Planning.Tests.Policies;

/// <summary>What an item achieved. Money is per year.</summary>
internal sealed record Achieved(double ServiceLevel, double FillRate, double Holding, double OwnOrders);

/// <summary>
/// Runs policies through the product's own ordering rule, with a buyer who takes up every line at once. Each morning the day's
/// deliveries are shelved and the rule is asked; then the day's demand comes. Stock is valued at the mean of morning and evening.
/// </summary>
internal sealed class ShopSimulation(LocationProblem problem, IReadOnlyList<PolicyRecommended> policies)
{
    private readonly Shelf[] _shelves = [.. problem.Items.Select((item, i) => new Shelf(item, policies[i]))];
    private int _ids;

    /// <summary>The days in a year on which anything was ordered.</summary>
    public double OrderDays { get; private set; }

    public Achieved[] Run(int days, Func<int, decimal> demandOfItem)
    {
        var years = days / 365.0;
        for (var day = 0; day < days; day++)
        {
            var today = problem.AsOf.AddDays(day);
            var mayOrder = day == 0;
            foreach (var shelf in _shelves)
            {
                shelf.Receive(today);
                mayOrder |= shelf.MayOrder(today);
            }

            OrderDays += mayOrder && Review(today) ? 1 / years : 0;

            for (var i = 0; i < _shelves.Length; i++)
            {
                _shelves[i].Sell(demandOfItem(i));
            }
        }

        return Array.ConvertAll(_shelves, shelf => shelf.Result(days));
    }

    private bool Review(DateOnly today)
    {
        var asked = Ask(today, [], new Dictionary<string, OrderUpdated>());
        var takenUp = new Dictionary<string, OrderUpdated>();
        foreach (var order in asked.Messages.OfType<OrderRecommended>())
        {
            foreach (var line in order.Lines)
            {
                takenUp[line.Sku] = _shelves.Single(shelf => shelf.Terms.Sku == line.Sku).Buy(order.RecommendationId, line, today);
            }
        }

        if (takenUp.Count > 0)
        {
            Assert.Empty(Ask(today, asked.Saved, takenUp).Messages.OfType<OrderRecommended>());
        }

        return takenUp.Count > 0;
    }

    private OrderReviewResult Ask(DateOnly today, IReadOnlyList<Recommendation> open, Dictionary<string, OrderUpdated> takenUp)
    {
        var items = Array.ConvertAll(_shelves, shelf => shelf.Situation(takenUp.TryGetValue(shelf.Terms.Sku, out var order) ? [order] : []));
        var result = OrderReview.Run(new OrderReviewInput(problem.Location, problem.Suppliers, items, open, [], today, problem.Settings, () => $"{_ids++}"));
        for (var i = 0; i < _shelves.Length; i++)
        {
            _shelves[i].Memory = result.Items[i].Memory;
        }

        return result;
    }

    private sealed class Shelf(ItemProblem item, PolicyRecommended policy)
    {
        private readonly Queue<OpenLine> _onOrder = new();
        private decimal _stock = policy.OrderUpTo ?? (policy.ReorderPoint + policy.LotSize) ?? 0;
        private decimal _position = policy.OrderUpTo ?? (policy.ReorderPoint + policy.LotSize) ?? 0;
        private (int Orders, int Arrivals, int StockOuts, double Demand, double Served, double StockDays) _count;
        private bool _lostSinceArrival;

        public ItemUpdated Terms { get; } = item.Terms with { LeadTimeDays = (decimal)item.LeadTimeDays };

        public ItemMemory Memory { get; set; } = ItemMemory.None;

        /// <summary>Saves asking on the many days when no rule could order.</summary>
        public bool MayOrder(DateOnly today) => policy.ReviewDays is { } interval
            ? today.DayNumber % interval == 0
            : _position <= policy.ReorderPoint;

        public ItemSituation Situation(OrderUpdated[] takenUp) => new(Terms, policy, false, _stock, [.. _onOrder], Memory, 0, takenUp);

        public OrderUpdated Buy(string recommendationId, OrderLine line, DateOnly today)
        {
            var orderId = $"po-{_count.Orders++}";
            _position += line.Quantity;
            _onOrder.Enqueue(new OpenLine(orderId, line.Quantity, today, line.ExpectedOn));
            return new OrderUpdated
            {
                Id = orderId,
                OccurredAt = default,
                Sku = line.Sku,
                OrderId = orderId,
                Status = OrderStatus.Open,
                Quantity = line.Quantity,
                RecommendationId = recommendationId,
            };
        }

        public void Receive(DateOnly today)
        {
            while (_onOrder.TryPeek(out var line) && line.ExpectedOn <= today)
            {
                _count.Arrivals++;
                _count.StockOuts += _stock < 0 || _lostSinceArrival ? 1 : 0;
                _stock += _onOrder.Dequeue().Outstanding;
                _lostSinceArrival = false;
            }
        }

        public void Sell(decimal demand)
        {
            var morning = Math.Max(_stock, 0);
            if (demand == 0)
            {
                _count.StockDays += (double)morning;
                return;
            }

            var served = Math.Min(demand, morning);
            var loses = Terms.Shortage == ShortageKind.LostSale;
            _stock -= loses ? served : demand;
            _position -= loses ? served : demand;
            _lostSinceArrival |= loses && served < demand;
            _count.Demand += (double)demand;
            _count.Served += (double)served;
            _count.StockDays += (double)(morning - (served / 2));
        }

        public Achieved Result(int days) => new(
            1 - ((double)_count.StockOuts / _count.Arrivals),
            _count.Served / _count.Demand,
            (double)(Terms.HoldingCostPerYear ?? 0) * _count.StockDays / days,
            _count.Orders * 365.0 / days);
    }
}
