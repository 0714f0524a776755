using InventoryWorker.Contracts;
using InventoryWorker.Planning.Costing;
using InventoryWorker.Planning.Ledger;
using InventoryWorker.Planning.Terms;

namespace InventoryWorker.Planning.Ordering;

/// <summary>An item's situation, with the figures that follow from it today.</summary>
internal sealed class ReviewedItem(ItemSituation situation, OrderReviewInput input, SupplierCalendar calendar)
{
    public ItemSituation Situation => situation;

    public ItemUpdated Terms => situation.Terms;

    public string Sku => Terms.Sku;

    public LocationUpdated Location => input.Location;

    public PlanningSettings Settings => input.Settings;

    public DateOnly Today => input.Today;

    public OrderRule? Rule { get; } = OrderRule.For(situation.Terms, situation.Policy);

    public PriceSchedule Prices { get; } = PriceSchedule.For(situation.Terms);

    public decimal OnHand => situation.OnHand ?? 0;

    public decimal OnOrder { get; } = situation.Lines.Sum(line => line.Outstanding);

    public decimal Position => OnHand + OnOrder;

    public bool AwaitsPolicy => situation.AwaitsPolicy && Terms.Override is null;

    /// <summary>Where demand is unknown, an item whose figures are all whole is taken to come in pieces.</summary>
    public bool HasWholeUnits => situation.Policy?.Demand?.WholeUnits
        ?? (IsWhole(Position) && IsWhole(Rule?.Trigger) && IsWhole(Rule?.OrderUpTo ?? Rule?.LotSize) && IsWhole(Terms.MinimumOrder));

    /// <summary>Every order is a multiple of this. A bonus on the order counts packs, which are single units unless stated.</summary>
    public decimal Step => Terms.PackSize is > 0 and var pack ? pack
        : HasWholeUnits || Terms.Bonus is { Basis: not BonusBasis.Year } ? 1
        : Quantities.Smallest;

    /// <summary>0 when unknown, as for an override without history.</summary>
    public decimal DemandPerDay =>
        Terms.Demand is { OverDays: > 0 } stated ? stated.Mean / stated.OverDays : situation.Policy?.Demand?.MeanPerDay ?? 0;

    public decimal SafetyStock => Terms.Override is null ? Math.Max(situation.Policy?.SafetyStock ?? 0, 0) : 0;

    public bool IsLimited => situation.Policy?.BindingLimits.Count > 0;

    /// <summary>In the supplier's working days.</summary>
    public double LeadTimeDays =>
        SupplierCalendar.StatedLeadTime(Terms, Terms.Supplier is { } name ? input.Suppliers.GetValueOrDefault(name) : null)
        ?? Settings.LeadTimeDays;

    public DateOnly ExpectedOn => calendar.ExpectedOn(Today, LeadTimeDays);

    public decimal LeadTimeDemand => DemandPerDay * (decimal)calendar.CalendarDays(Today, LeadTimeDays);

    public DateOnly ArrivalOf(OpenLine line) => line.ExpectedOn ?? calendar.ExpectedOn(line.PlacedOn, LeadTimeDays);

    /// <summary>Why the item may not be ordered today, as a withdrawal's reason; null when it may.</summary>
    public string? Bar(ItemMemory memory) =>
        Terms.Status == ItemStatus.Discontinued ? WithdrawalReasons.Discontinued
        : Today < Terms.HoldUntil || Today < Location.HoldUntil || Today < memory.RejectedUntil ? WithdrawalReasons.OnHold
        : null;

    /// <summary>The cost of keeping one unit, bought at this price, for a year.</summary>
    public decimal HoldingPerYear(decimal price) => Terms is { HoldingCostPerYear: null, HoldingRate: null }
        ? (decimal)Settings.HoldingRate * price
        : (Terms.HoldingCostPerYear ?? 0) + ((Terms.HoldingRate ?? 0) * price);

    /// <summary>The least quantity from <paramref name="need"/> up that the supplier sells, with the free packs that it earns.</summary>
    public decimal Purchasable(decimal need) =>
        Quantities.RoundUp(Prices.WithEarnedFreeUnits(Quantities.RoundUp(Math.Max(need, Terms.MinimumOrder ?? 0), Step)), Step);

    public RecommendedLine LineFor(decimal quantity, string reason)
    {
        if (quantity > Quantities.Largest)
        {
            throw new OverflowException($"it would be for {quantity.Text()}, more than the 10^12 that an order may state.");
        }

        var line = new OrderLine
        {
            Sku = Sku,
            Quantity = Quantities.Tidy(quantity),
            FreeQuantity = Quantities.Tidy(Prices.FreeUnits(quantity)),
            UnitPrice = Prices.HasPrice ? Quantities.Tidy(Prices.UnitPrice(quantity)) : null,
            ExpectedOn = ExpectedOn,
            OnHand = Quantities.Tidy(OnHand),
            OnOrder = Quantities.Tidy(OnOrder),
            Position = Quantities.Tidy(Position),
            ReorderPoint = Rule?.ReorderPoint,
            LotSize = Rule?.OrderUpTo is null ? Rule?.LotSize : null,
            OrderUpTo = Rule?.OrderUpTo,
            Reason = reason,
        };
        return new(line, new LineMemory
        {
            Value = Prices.HasPrice ? Prices.Cost(quantity) : null,
            LeadTimeDays = LeadTimeDays,
            Position = line.Position,
            OnOrder = line.OnOrder,
            FirstOn = Today,
            FirstQuantity = line.Quantity,
            FirstExpectedOn = line.ExpectedOn,
        });
    }

    /// <summary>False once a change of pack, minimum, price or lead time has made a line misleading.</summary>
    public bool TermsStillFit(RecommendedLine held)
    {
        var quantity = held.Line.Quantity;
        return Purchasable(quantity) == quantity
            && held.Memory.Value == (Prices.HasPrice ? Prices.Cost(quantity) : null)
            && held.Memory.LeadTimeDays == LeadTimeDays;
    }

    private static bool IsWhole(decimal? number) => decimal.IsInteger(number ?? 0);
}
