using InventoryWorker.Planning.Distributions.Numerics;

namespace InventoryWorker.Planning.Distributions;

/// <summary>P(X &lt;= level) and P(X &gt; level). Both are kept because one minus the larger loses the digits of the smaller.</summary>
internal readonly record struct Chances(double AtMost, double Above)
{
    public static Chances AllAbove => new(0, 1);

    public static Chances NoneAbove => new(1, 0);

    public Chances Swapped => new(Above, AtMost);

    public static Chances FromAtMost(double atMost) => new(Math.Clamp(atMost, 0, 1), Math.Clamp(1 - atMost, 0, 1));

    public static Chances FromAbove(double above) => FromAtMost(above).Swapped;

    /// <summary>For a tail of exp(-hazard).</summary>
    public static Chances FromHazard(double hazard) =>
        hazard < 0.5 ? FromAtMost(-Precise.ExpMinusOne(-hazard)) : FromAbove(Math.Exp(-hazard));
}
