namespace InventoryWorker.Planning.Fitting;

/// <summary>A sample as counts of its distinct values, so that two years of a slow item cost a handful of evaluations.</summary>
internal sealed class CountedSample
{
    // Whole values below this are tallied in a table, which is quicker than sorting.
    private const int TallyLimit = 2048;

    // From this standard deviation on, a unit bin's probability and the density in it are within a fraction of a percent.
    private const double FineSd = 10;

    private double[]? logRatios;

    /// <param name="sample">At least one value, all finite and none negative.</param>
    public CountedSample(ReadOnlySpan<double> sample)
    {
        double highest = 0;
        IsWhole = true;
        foreach (var value in sample)
        {
            IsWhole &= value == Math.Floor(value);
            highest = value > highest ? value : highest;
        }

        Size = sample.Length;
        (Values, Counts) = IsWhole && highest < TallyLimit ? Tally(sample, (int)highest) : SortAndCount(sample);

        // Summed from the minimum, so that a constant sample's mean is that constant exactly.
        double above = 0, squares = 0;
        for (var i = 0; i < Values.Length; i++)
        {
            above += Counts[i] * (Values[i] - Minimum);
        }

        Mean = Minimum + (above / Size);
        for (var i = 0; i < Values.Length; i++)
        {
            squares += Counts[i] * (Values[i] - Mean) * (Values[i] - Mean);
        }

        Variance = squares / Size;
    }

    /// <summary>Ascending.</summary>
    public double[] Values { get; }

    public int[] Counts { get; }

    public int Size { get; }

    public bool IsWhole { get; }

    public double Mean { get; }

    /// <summary>Divided by the size, as maximum likelihood has it.</summary>
    public double Variance { get; }

    public double Minimum => Values[0];

    public double Maximum => Values[^1];

    /// <summary>True when the unit shows: whole values that repeat, or that spread over few units.</summary>
    public bool IsCoarse => IsWhole && (Values.Length < Size || Variance < FineSd * FineSd);

    public bool HasZeros => Minimum == 0;

    /// <summary>True when the values differ by no more than rounding does.</summary>
    public bool IsConstant => Maximum - Minimum <= 1e-9 * Maximum;

    /// <summary>ln(value / mean) of each value, for a sample without zeros.</summary>
    public double[] LogRatios => logRatios ??= Array.ConvertAll(Values, value => Math.Log(value / Mean));

    /// <summary>The mean and the standard deviation of <see cref="LogRatios"/>.</summary>
    public (double Mean, double Sd) LogMoments()
    {
        var logs = LogRatios;
        double sum = 0, squares = 0;
        for (var i = 0; i < logs.Length; i++)
        {
            sum += Counts[i] * logs[i];
        }

        var mean = sum / Size;
        for (var i = 0; i < logs.Length; i++)
        {
            squares += Counts[i] * (logs[i] - mean) * (logs[i] - mean);
        }

        return (mean, Math.Sqrt(squares / Size));
    }

    private static (double[] Values, int[] Counts) Tally(ReadOnlySpan<double> sample, int highest)
    {
        Span<int> tally = stackalloc int[highest + 1];
        foreach (var value in sample)
        {
            tally[(int)value]++;
        }

        var values = new double[tally.Length - tally.Count(0)];
        var counts = new int[values.Length];
        for (int value = 0, next = 0; value < tally.Length; value++)
        {
            if (tally[value] > 0)
            {
                values[next] = value;
                counts[next++] = tally[value];
            }
        }

        return (values, counts);
    }

    private static (double[] Values, int[] Counts) SortAndCount(ReadOnlySpan<double> sample)
    {
        var values = sample.ToArray();
        Array.Sort(values);
        var counts = new int[values.Length];
        var last = 0;
        for (var i = 0; i < values.Length; i++)
        {
            if (values[i] != values[last])
            {
                values[++last] = values[i];
            }

            counts[last]++;
        }

        Array.Resize(ref values, last + 1);
        Array.Resize(ref counts, last + 1);
        return (values, counts);
    }
}
