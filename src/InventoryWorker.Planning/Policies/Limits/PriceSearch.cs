using InventoryWorker.Planning.Policies.Search;

namespace InventoryWorker.Planning.Policies.Limits;

/// <summary>The limits that a search must keep within, and the scale of its problem.</summary>
/// <param name="Amounts">Infinite where there is no limit.</param>
/// <param name="Sizes">What the plan would use without limits; above 0.</param>
/// <param name="Money">What that plan would cost; above 0.</param>
internal sealed record SharedLimits(Resources Amounts, Resources Sizes, double Money)
{
    /// <summary>The price at which a resource would cost as much as all else: the scale of a shadow price.</summary>
    public double NaturalPrice(int limit) => Money / Sizes[limit];

    public double Worth(Resources prices) => Charge(0, prices) + Charge(1, prices);

    /// <summary>By how much a use passes the limits, as shares of their sizes.</summary>
    public double Excess(Resources use) => use.Within(Amounts)
        ? 0
        : (Math.Max(use.Space - Amounts.Space, 0) / Sizes.Space) + (Math.Max(use.Capital - Amounts.Capital, 0) / Sizes.Capital);

    /// <summary>Prefers the plan nearer the limits, then the cheaper.</summary>
    public bool Prefers(Totals plan, Totals to) =>
        (plan.Unsolved, Excess(plan.Use), plan.Cost).CompareTo((to.Unsolved, Excess(to.Use), to.Cost)) < 0;

    private double Charge(int limit, Resources prices) => prices[limit] > 0 ? prices[limit] * Amounts[limit] : 0;
}

/// <summary>Finds the shadow prices: those that give the highest Lagrangian bound, by Kelley's (1960) cutting planes.</summary>
internal sealed class PriceSearch(SharedLimits limits, Func<Resources, Totals> survey)
{
    private const int MaxSurveys = 70;
    private const double CapGrowth = 4;

    // In natural prices. A limit still passed when nothing else matters is one that no plan can meet.
    private const double HighestPrice = 1e7;

    private readonly List<Totals> plans = [];
    private readonly List<Resources> surveyedPrices = [];

    /// <summary>The best prices so far.</summary>
    public Resources Prices { get; private set; }

    /// <summary>The Lagrangian value at those prices.</summary>
    public double Value { get; private set; } = double.NegativeInfinity;

    /// <summary>The highest value less its doubt: no plan within the limits costs less.</summary>
    public double Bound { get; private set; } = double.NegativeInfinity;

    public bool Infeasible { get; private set; }

    /// <summary>The surveys whose average meets the limits, heaviest first.</summary>
    public (int Survey, Resources Prices, double Weight)[] Mixture { get; private set; } = [];

    /// <summary>Counts a survey that has been made already.</summary>
    public void Add(Resources prices, Totals plan)
    {
        plans.Add(plan);
        surveyedPrices.Add(prices);
        var value = plan.Value(prices) - limits.Worth(prices);
        Bound = Math.Max(Bound, value - plan.Doubt);
        (Prices, Value) = value > Value ? (prices, value) : (Prices, Value);
    }

    /// <param name="tolerance">How near the highest value is near enough, as a share of the plan's cost.</param>
    /// <param name="enough">Says when the caller has no use for a better answer.</param>
    public void Run(double tolerance, Func<bool>? enough = null)
    {
        var caps = Resources.From(limit => Math.Max(limits.NaturalPrice(limit) / 2, 1.5 * surveyedPrices.Max(prices => prices[limit])));
        for (var i = 0; ; i++)
        {
            var mixture = PlanMixture.Solve(plans, limits.Amounts, caps, limits.Sizes);
            Mixture = [.. mixture.Weights.Select((weight, index) => (index, surveyedPrices[index], weight))
                .Where(part => part.weight > 1e-12).OrderByDescending(part => part.weight)];
            bool Capped(int limit) => mixture.Prices[limit] >= caps[limit] * (1 - 1e-9);
            var settled = mixture.Cost - Value <= tolerance * Math.Max(limits.Money, Math.Abs(Value));
            if ((settled && !Capped(0) && !Capped(1)) || i == MaxSurveys || enough?.Invoke() == true)
            {
                return;
            }

            if (!settled)
            {
                Add(mixture.Prices, survey(mixture.Prices));
            }

            bool Presses(int limit) => Capped(limit) && (settled || plans[^1].Use[limit] > limits.Amounts[limit]);
            if (Enumerable.Range(0, Resources.Count)
                .Any(limit => Presses(limit) && caps[limit] > HighestPrice * limits.NaturalPrice(limit)))
            {
                (Infeasible, Prices) = (true, mixture.Prices);
                return;
            }

            // Far above the natural price a limit is probably out of reach, so the cap then rises faster.
            caps = Resources.From(limit =>
                caps[limit] * (!Presses(limit) ? 1 : caps[limit] > 100 * limits.NaturalPrice(limit) ? CapGrowth * CapGrowth : CapGrowth));
        }
    }
}
