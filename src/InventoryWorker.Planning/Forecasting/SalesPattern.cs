namespace InventoryWorker.Planning.Forecasting;

/// <summary>How often an item sells and in what sizes, over all the periods seen so far.</summary>
/// <param name="earlyCap">The most that one of the first few sales counts for; null until they have been seen.</param>
internal sealed class SalesPattern(TimeScale scale, double? earlyCap)
{
    /// <summary>Three frequencies, with and without a year of history, and the dormant.</summary>
    public const int Groups = 7;

    private const double SalesMissedWhenDormant = 8;
    private const int SalesBeforeFreaks = 8;
    private const double FreakFactor = 3;
    private const double GapsBeforeFading = 6;
    private const double MostYearsBeforeFading = 3;

    private double total;
    private double logSizes;
    private double? typicalSize;
    private double perPeriod;
    private double squaredSteps;
    private double previous;
    private double largest;
    private double secondLargest;
    private long divisor;
    private int quiet;
    private int longestGap;

    public int Periods { get; private set; }

    /// <summary>The periods with any demand.</summary>
    public int Sales { get; private set; }

    public bool IsWhole { get; private set; } = true;

    public double Mean { get; private set; }

    public double Frequency { get; private set; }

    /// <summary>The geometric mean, which one freak order hardly moves.</summary>
    public double TypicalSize => typicalSize ??= Math.Exp(logSizes / Sales);

    /// <summary>Set when the first few sales turn out to hold a freak, such as a launch order: the cap to read them again with.</summary>
    public double? EarlyFreakCap =>
        Sales == SalesBeforeFreaks && earlyCap is null && largest > FreakFactor * secondLargest ? FreakFactor * secondLargest : null;

    /// <summary>The pack that a slow item always sells in, once three sales have shown it; otherwise 1.</summary>
    public long Pack => IsWhole && Sales >= 3 && 2 * Sales < Periods ? divisor : 1;

    /// <summary>The least variance per unit of mean: Poisson in packs, or for a measured good in hundredths of a sale.</summary>
    public double LeastDispersion => IsWhole ? Pack : 0.01 * total / Sales;

    /// <summary>Variance per unit of mean if periods were independent, from successive differences, which ignore drift.</summary>
    /// <remarks>The last term is doubt about a history of a few periods: one period alone has a spread as large as itself.</remarks>
    public double Dispersion => double.MaxNative(IsWhole ? 1 : LeastDispersion, squaredSteps / (2 * Math.Max(1, Periods - 1) * Mean))
        + (Mean * perPeriod * perPeriod);

    /// <summary>1 for a living item. It falls to 0 as a silence runs from one to two times the longest that could be a pause.</summary>
    public double Survival
    {
        get
        {
            if (4 * quiet <= scale.Year)
            {
                return 1;
            }

            var usualGap = (double)(Periods - quiet + scale.Year) / Sales;
            var byChance = Math.Clamp(GapsBeforeFading * usualGap, scale.Year / 4.0, MostYearsBeforeFading * scale.Year);
            var longestPause = Math.Max(1.5 * longestGap, byChance);
            return Math.Clamp(2 - (quiet / longestPause), 0, 1);
        }
    }

    /// <summary>A mean taken from n periods is itself uncertain, which adds the share H / n to the variance over a span of H.</summary>
    public double Doubt(int span) => 1 + (span * perPeriod);

    /// <summary>Items of one group share their blend's weights.</summary>
    public int Group(bool hasLastYear) => (double)quiet * Sales > SalesMissedWhenDormant * (Periods - quiet)
        ? Groups - 1
        : (4 * Sales < Periods ? 0 : 4 * Sales < 3 * Periods ? 1 : 2) + (hasLastYear ? 3 : 0);

    /// <summary>Returns the demand that counts. A sale far beyond the largest so far is a freak, until it happens again.</summary>
    public double Observe(double demand)
    {
        var credible = double.MinNative(demand, Sales < SalesBeforeFreaks ? earlyCap ?? demand : FreakFactor * largest);
        squaredSteps += Periods == 0 ? 0 : (credible - previous) * (credible - previous);
        previous = credible;
        Periods++;
        if (demand == 0)
        {
            quiet++;
        }
        else
        {
            ObserveSale(demand, credible);
        }

        (perPeriod, Frequency) = (1.0 / Periods, (double)Sales / Periods);
        Mean = total * perPeriod;
        return credible;
    }

    private void ObserveSale(double demand, double credible)
    {
        Sales++;
        total += credible;
        (largest, secondLargest) = demand > largest ? (demand, largest) : (largest, double.MaxNative(secondLargest, demand));
        (logSizes, typicalSize) = (logSizes + Math.Log(credible), null);
        (longestGap, quiet) = (Math.Max(longestGap, quiet), 0);
        IsWhole &= double.IsInteger(demand);

        // Euclid's algorithm, until the divisor has come down to 1.
        for (var rest = IsWhole && divisor != 1 ? (long)demand : 0; rest != 0;)
        {
            (divisor, rest) = (rest, divisor % rest);
        }
    }
}
