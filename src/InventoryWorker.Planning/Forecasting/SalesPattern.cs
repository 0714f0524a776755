namespace InventoryWorker.Planning.Forecasting;

/// <summary>How often an item sells and in what sizes, over all the periods seen so far.</summary>
internal sealed class SalesPattern(TimeScale scale)
{
    /// <summary>Three frequencies, with and without a year of history, and the dormant.</summary>
    public const int Groups = 7;

    private const double SalesMissedWhenDormant = 8;
    private const int SalesBeforeFreaks = 8;
    private const double GapsBeforeFading = 6;

    private double _total;
    private double _logSizes;
    private double _squaredSteps;
    private double _previous;
    private double _largest;
    private long _divisor;
    private int _quiet;
    private int _longestGap;

    public int Periods { get; private set; }

    /// <summary>The periods with any demand.</summary>
    public int Sales { get; private set; }

    public bool IsWhole { get; private set; } = true;

    public double Mean => _total / Periods;

    public double Frequency => (double)Sales / Periods;

    /// <summary>The geometric mean, which one freak order hardly moves.</summary>
    public double TypicalSize => Math.Exp(_logSizes / Sales);

    /// <summary>A sale beyond twice the largest so far is a freak, until it happens again.</summary>
    public double LargestCredible => Sales < SalesBeforeFreaks ? double.PositiveInfinity : 2 * _largest;

    /// <summary>The pack that a slow item always sells in, once three sales have shown it; otherwise 1.</summary>
    public long Pack => IsWhole && Sales >= 3 && 2 * Sales < Periods ? _divisor : 1;

    /// <summary>The least variance per unit of mean: Poisson in packs, or for a measured good in hundredths of a sale.</summary>
    public double LeastDispersion => IsWhole ? Pack : 0.01 * _total / Sales;

    /// <summary>Variance per unit of mean if periods were independent, from successive differences, which ignore drift.</summary>
    /// <remarks>The last term is doubt about a history of a few periods: one period alone has a spread as large as itself.</remarks>
    public double Dispersion => Math.Max(IsWhole ? 1 : LeastDispersion, _squaredSteps / (2 * Math.Max(1, Periods - 1) * Mean))
        + (Mean / Periods / Periods);

    /// <summary>1 for a living item. It falls to 0 as a silence runs from one to two times the longest that could be a pause.</summary>
    public double Survival
    {
        get
        {
            if (4 * _quiet <= scale.Year)
            {
                return 1;
            }

            var usualGap = (double)(Periods - _quiet + scale.Year) / Sales;
            var longestPause = Math.Max(scale.Year / 4.0, Math.Max(1.5 * _longestGap, GapsBeforeFading * usualGap));
            return Math.Clamp(2 - (_quiet / longestPause), 0, 1);
        }
    }

    /// <summary>A mean taken from n periods is itself uncertain, which adds the share H / n to the variance over a span of H.</summary>
    public double Doubt(int span) => 1 + ((double)span / Periods);

    /// <summary>Items of one group share their blend's weights.</summary>
    public int Group(bool hasLastYear) => (double)_quiet * Sales > SalesMissedWhenDormant * (Periods - _quiet)
        ? Groups - 1
        : (4 * Sales < Periods ? 0 : 4 * Sales < 3 * Periods ? 1 : 2) + (hasLastYear ? 3 : 0);

    public void Observe(double demand)
    {
        _squaredSteps += Periods == 0 ? 0 : (demand - _previous) * (demand - _previous);
        _previous = demand;
        Periods++;
        if (demand == 0)
        {
            _quiet++;
            return;
        }

        Sales++;
        _total += demand;
        _largest = Math.Max(_largest, demand);
        _logSizes += Math.Log(demand);
        (_longestGap, _quiet) = (Math.Max(_longestGap, _quiet), 0);
        IsWhole &= double.IsInteger(demand);

        // Euclid's algorithm, until the divisor has come down to 1.
        for (var rest = IsWhole && _divisor != 1 ? (long)demand : 0; rest != 0;)
        {
            (_divisor, rest) = (rest, _divisor % rest);
        }
    }
}
