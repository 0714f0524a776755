using InventoryWorker.Planning.Costing;
using MathNet.Numerics;

namespace InventoryWorker.Planning.Policies.Search;

/// <summary>An item as the search sees it: the cycles open to it, and the best policy at any one of them.</summary>
/// <remarks>It caches, so only one thread may use it at a time.</remarks>
internal sealed class SearchItem(ItemModel model, int? previousReviewDays)
{
    // An interval in force stays unless another saves more than this share of the cost that a policy can change.
    private const double KeptIntervalShare = 0.01;

    // Bounds the memory of an exhaustive search, which may try any number of fractional cycles.
    private const int MostKeptExposures = 4096;

    // Loss functions asked of learnt demand for each one asked of a stated law.
    private const int LumpyEffort = 10;

    private readonly CycleRange continuousRange = CycleRange.Continuous(model);
    private readonly CycleRange periodicRange = CycleRange.Periodic(model, imposed: false);
    private readonly double leastPurchases = model.LeastPurchases;
    private CoverTable? continuousTable;
    private CoverTable? periodicTable;
    private Dictionary<double, (Exposure Exposure, double LeastLevel)>? exposures;

    public ItemModel Model => model;

    public int? PreviousReviewDays => previousReviewDays;

    public Confinement Confinement { get; set; } = Confinement.None;

    /// <summary>The relative work of costing one policy in full.</summary>
    public int Effort => model.Demand.IsSmooth ? 1 : LumpyEffort;

    /// <summary>The work done so far, in units of <see cref="Effort"/>. Searches are bounded by it, never by a clock.</summary>
    public long Work { get; private set; }

    /// <summary>Why the item's demand could not be costed, once that has happened.</summary>
    public string? Failure { get; private set; }

    /// <summary>True for what a law throws when it cannot be built or evaluated.</summary>
    public static bool IsNumerical(Exception error) =>
        error is ArgumentException or ArithmeticException or InvalidOperationException or NonConvergenceException;

    public CycleRange Range(bool periodic, bool imposed = false)
    {
        var range = !periodic ? continuousRange : imposed ? CycleRange.Periodic(model, imposed) : periodicRange;
        return Confinement.Periodic == !periodic ? CycleRange.Empty : range.Between(Confinement.LeastDays, Confinement.MostDays);
    }

    /// <summary>Forgets what was measured at a price of space far from this one, and says whether there was any.</summary>
    public bool Refresh(double spacePrice) => (continuousTable?.Refresh(spacePrice) == true) | (periodicTable?.Refresh(spacePrice) == true);

    /// <summary>The policy with the best level for a cycle; no policy when that lot cannot be bought or costed.</summary>
    public Choice At(bool periodic, double days, in Pass pass)
    {
        var lot = model.Lot(periodic, days);
        if (!periodic && model.Price.BonusBlock > 0 && !Grid.AtMost(model.Price.WithEarnedFreeUnits(lot), lot + (model.LotStep / 2)))
        {
            return default;
        }

        var invoice = model.Price.Invoice(lot);
        try
        {
            var cover = pass.Precision == Precision.Interpolated
                ? Table(periodic).At(days, pass.Prices.Space)
                : ExactCover(periodic, days, invoice / lot, pass);
            var choice = Describe(periodic, days, lot, invoice, cover);
            return double.IsFinite(choice.Cost) ? choice : default;
        }
        catch (Exception error) when (IsNumerical(error))
        {
            // One item's demand must not stop the location.
            Failure ??= error.Message;
            return default;
        }
    }

    /// <summary>No cycle between the two, within one price piece, has a lower <see cref="Choice.Value"/>.</summary>
    public double LeastValue(bool periodic, double leastDays, double mostDays, double orderCost, Resources prices)
    {
        var lot = model.Lot(periodic, leastDays);
        var largest = model.Lot(periodic, mostDays);
        var invoice = model.Price.Invoice(lot);
        var unitPrice = model.Price.BonusBlock > 0 ? model.Price.Lowest : Math.Min(invoice / lot, model.Price.Invoice(largest) / largest);

        // Learnt demand can hold less than half a lot, and need not order in every cycle.
        var smooth = model.Demand.IsSmooth;
        var cover = new Cover(0, 0, 0, smooth ? 0 : -lot / 2, smooth && largest <= model.UnitsPerDay * mostDays * 1.001 ? 1 : 0);
        var stocked = smooth ? cover : cover with { ExtraStock = -Math.Min(lot / 2, model.LevelStep + model.UnitsPerDay + model.LeastLot) };
        var level = Math.Min(model.Inflation(leastDays), model.Inflation(mostDays)) / model.Inflation(mostDays);
        var cost = (level * model.Cost(mostDays, lot, unitPrice, stocked, orderCost).Total) - leastPurchases;
        return (cost * (1 - KeptIntervalShare)) + new Resources(model.Volume * lot, invoice).Times(prices);
    }

    private Choice Describe(bool periodic, double days, double lot, double invoice, in Cover cover)
    {
        var cost = model.Cost(days, lot, invoice / lot, cover, 0).Total - leastPurchases;
        var kept = periodic && days == previousReviewDays;
        return new Choice
        {
            Periodic = periodic,
            Days = days,
            Cover = cover,
            Cost = cost,
            Bias = (model.AssumesLot ? Reluctance(periodic, days) : 0) - (kept ? KeptIntervalShare * Math.Abs(cost) : 0),
            OrdersPerYear = model.CyclesPerYear(days) * cover.Orders,
            Use = new Resources(model.Space(lot, cover.Safety), invoice),
        };
    }

    /// <summary>
    /// An assumed lot shrinks only for a limit, and then as it would under the order cost that makes it the economic lot.
    /// An item with no known holding cost is weighed as though a unit cost 1 a year.
    /// </summary>
    private double Reluctance(bool periodic, double days)
    {
        var assumed = periodic ? periodicRange.Most : continuousRange.Most;
        var holding = model.Holding(model.Price.Lowest) is > 0 and var known ? known : 1;
        return days >= assumed ? 0 : holding * model.UnitsPerDay * assumed / 2 * ((assumed / days) - 1);
    }

    private CoverTable Table(bool periodic) => periodic
        ? periodicTable ??= new CoverTable(model, periodic, CycleRange.Periodic(model, imposed: true))
        : continuousTable ??= new CoverTable(model, periodic, continuousRange);

    private Cover ExactCover(bool periodic, double days, double unitPrice, in Pass pass)
    {
        Work += Effort;
        var key = periodic ? days : -days;
        if (exposures is null || !exposures.TryGetValue(key, out var known))
        {
            var fresh = model.Exposures.For(periodic, days);
            known = (fresh, fresh.LeastLevel(model.ServiceLevel, model.FillRate));
            if (pass.Precision == Precision.Exhaustive && (exposures ??= []).Count < MostKeptExposures)
            {
                exposures[key] = known;
            }
        }

        var (exposure, least) = known;
        least = Math.Max(least, Grid.Up(Math.Max(exposure.Mean + Confinement.LeastSafety, 0), model.LevelStep));
        var level = model.CheapestLevel(exposure, least, days, unitPrice, pass.Prices.Space);
        if (level - exposure.Mean > Confinement.MostSafety)
        {
            level = Grid.Down(exposure.Mean + Confinement.MostSafety, model.LevelStep);
        }

        if (!Grid.AtMost(least, level))
        {
            return new Cover(double.NaN, double.NaN, double.NaN, double.NaN, double.NaN);
        }

        return exposure.At(level);
    }
}
