namespace InventoryWorker.Planning.Costing;

/// <summary>Inverts a risk that falls as stock rises. Each value costs several loss functions, so it asks for few.</summary>
internal static class LevelSearch
{
    // Doubling from any spread passes the largest quantity that a policy may hold well within this many steps.
    private const int MaxSteps = 120;

    // In standard deviations: a level this near the root differs from it by nothing that can be paid or observed.
    private const double Precision = 1e-6;

    /// <summary>
    /// The smallest multiple of <paramref name="step"/>, from <paramref name="least"/> up, whose risk is at most the target.
    /// </summary>
    public static double Smallest(Func<double, double> risk, double target, double least, double guess, double spread, double step)
    {
        // Tails fall about exponentially, so the secant method works on logarithms.
        double Excess(double level) => Math.Log(Math.Max(risk(level), 1e-300) / target) - 1e-10;

        var stride = Grid.Up(Math.Max(spread / 2, step), step);
        var high = Math.Max(least, Grid.Up(guess, step));
        var highExcess = Excess(high);
        var (low, lowExcess) = (high, highExcess);
        for (var i = 0; i < MaxSteps && highExcess > 0; i++, stride *= 2)
        {
            (low, lowExcess) = (high, highExcess);
            high = Grid.Nearest(high + stride, step);
            highExcess = Excess(high);
        }

        for (var i = 0; i < MaxSteps && lowExcess <= 0; i++, stride *= 2)
        {
            if (Grid.AtMost(low, least))
            {
                return least;
            }

            (high, highExcess) = (low, lowExcess);
            low = Math.Max(least, Grid.Nearest(low - stride, step));
            lowExcess = Excess(low);
        }

        if (!(highExcess <= 0))
        {
            return double.NaN;
        }

        var lastSide = 0;
        var width = Math.Max(1.5 * step, Precision * spread);
        for (var i = 0; i < MaxSteps && high - low > width && (step >= 1 || highExcess < -Precision || lastSide > 0); i++)
        {
            var share = i % 4 == 3 || highExcess < -50 ? 0.5 : lowExcess / (lowExcess - highExcess);
            var level = Math.Min(Math.Max(Grid.Up(low + (share * (high - low)), step), low + step), high - step);
            var excess = Excess(level);
            if (excess > 0)
            {
                // The Illinois rule: halve the end that has not moved, so that both ends close in.
                (low, lowExcess, highExcess) = (level, excess, lastSide > 0 ? highExcess / 2 : highExcess);
                lastSide = 1;
            }
            else
            {
                (high, highExcess, lowExcess) = (level, excess, lastSide < 0 ? lowExcess / 2 : lowExcess);
                lastSide = -1;
            }
        }

        return high;
    }
}
