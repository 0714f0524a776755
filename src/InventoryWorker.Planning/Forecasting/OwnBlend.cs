using System.Runtime.Intrinsics;

namespace InventoryWorker.Planning.Forecasting;

/// <summary>Weighs an item's own candidates by their past errors. It needs no catalogue, and is all that a lone item starts with.</summary>
/// <remarks>A vector holds the first eight <see cref="Candidates"/>. The last is the blend itself, which gets no weight.</remarks>
internal sealed class OwnBlend(double decay, double spansPerOutcome)
{
    /// <summary>A level of an item that seldom sells is half believed when it rests on this many sales.</summary>
    private const double SalesForTrust = 20;

    /// <summary>Spans in which all candidates are taken to have done equally well, so that early luck does not decide.</summary>
    private const double PriorSpans = 2;

    private Vector512<double> squaredErrors;
    private double spans;

    public void Score(in Candidates candidates, double demand)
    {
        var errors = Vector512.Create<double>(candidates) - Vector512.Create(demand);
        squaredErrors = (squaredErrors * decay) + (errors * errors);
        spans = (spans * decay) + spansPerOutcome;
    }

    /// <summary>Each weight is the trust in a candidate's sample over the fourth power of its mean squared error.</summary>
    public double Of(Vector512<double> candidates, SmoothedLevels levels, double frequency, bool hasLastYear)
    {
        var (longRun, longRunError) = (candidates[Candidates.LongRun], squaredErrors[Candidates.LongRun]);
        var errors = (squaredErrors * (longRunError > 1e-18 * longRun * longRun ? spans / longRunError : 0)) + Vector512.Create(PriorSpans);
        var squares = errors * errors;

        // The own season is trusted like the second level, and the trend like the first.
        var memories = levels.Memories;
        var sales = frequency * Vector512.Create(memories, Vector256.Create(levels.LongRunMemory, memories[1], memories[0], 1));
        var inUse = Vector512.Create(1, 1, 1, 1, 1, hasLastYear ? 1.0 : 0, 1, 0);
        var weights = inUse * sales / ((sales + Vector512.Create(SalesForTrust * (1 - frequency))) * squares * squares);
        return Vector512.Sum(weights * candidates) / Vector512.Sum(weights);
    }
}
