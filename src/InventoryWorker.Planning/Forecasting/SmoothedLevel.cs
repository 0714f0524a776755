using InventoryWorker.Planning.Distributions;
using InventoryWorker.Planning.History;

namespace InventoryWorker.Planning.Forecasting;

/// <summary>Demand in one period, from the mean and variance of a history whose weight halves every eight weeks or eight periods.</summary>
internal static class SmoothedLevel
{
    public static IDistribution Of(DemandSeries series)
    {
        var decay = Math.Pow(0.5, 1 / Math.Max(8, 56 / PeriodGrid.DaysIn(series.Grid.Period)));
        double weight = 0, sum = 0, squares = 0;
        foreach (var value in series.Known())
        {
            (weight, sum, squares) = ((weight * decay) + 1, (sum * decay) + value, (squares * decay) + (value * value));
        }

        var mean = sum / weight;
        return Moments.Match(mean, Math.Max((squares / weight) - (mean * mean), series.WholeUnits ? mean : 0), series.WholeUnits);
    }
}
