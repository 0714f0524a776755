using MathNet.Numerics.RootFinding;

namespace InventoryWorker.Planning.Distributions.Numerics;

/// <summary>Brent's method with a bound on its steps.</summary>
internal static class Roots
{
    private const int MaxSteps = 200;

    /// <summary>The root of a monotone function, or the nearer end when the root lies outside the bracket.</summary>
    public static double Find(Func<double, double> function, double low, double high)
    {
        if (Brent.TryFindRoot(function, low, high, 1e-11, MaxSteps, out var root))
        {
            return root;
        }

        double atLow = function(low), atHigh = function(high);
        if (Math.Sign(atLow) == Math.Sign(atHigh))
        {
            return Math.Abs(atLow) < Math.Abs(atHigh) ? low : high;
        }

        // Rounding noise kept the function from getting as near 0 as was asked; the last estimate is as good as there is.
        return root;
    }
}
