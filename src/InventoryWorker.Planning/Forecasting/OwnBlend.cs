namespace InventoryWorker.Planning.Forecasting;

/// <summary>Weighs an item's own candidates by their past errors. It needs no catalogue, and is all that a lone item starts with.</summary>
internal sealed class OwnBlend(double decay, double spansPerOutcome)
{
    /// <summary>A level of an item that seldom sells is half believed when it rests on this many sales.</summary>
    private const double SalesForTrust = 20;

    /// <summary>Spans in which all candidates are taken to have done equally well, so that early luck does not decide.</summary>
    private const double PriorSpans = 2;

    private readonly double[] squaredErrors = new double[Candidates.OwnBlend];
    private double spans;

    public void Score(in Candidates candidates, double demand)
    {
        for (var k = 0; k < Candidates.OwnBlend; k++)
        {
            squaredErrors[k] = (squaredErrors[k] * decay) + ((demand - candidates[k]) * (demand - candidates[k]));
        }

        spans = (spans * decay) + spansPerOutcome;
    }

    /// <summary>Each weight is the trust in a candidate's sample over the fourth power of its mean squared error.</summary>
    public double Of(in Candidates candidates, SmoothedLevels levels, double frequency, bool hasLastYear)
    {
        var longRunError = squaredErrors[Candidates.LongRun];
        var perError = longRunError > 1e-18 * candidates[Candidates.LongRun] * candidates[Candidates.LongRun] ? spans / longRunError : 0;
        double sum = 0, weights = 0;
        for (var k = 0; k < Candidates.OwnBlend; k++)
        {
            if (k == Candidates.OwnSeason && !hasLastYear)
            {
                continue;
            }

            var sales = frequency * levels.Memory(k == Candidates.OwnSeason ? 1 : k == Candidates.Trend ? 0 : k);
            var error = (squaredErrors[k] * perError) + PriorSpans;
            var weight = sales / ((sales + (SalesForTrust * (1 - frequency))) * error * error * error * error);
            sum += weight * candidates[k];
            weights += weight;
        }

        return sum / weights;
    }
}
