using CsCheck;
using InventoryWorker.Planning.Distributions;

namespace InventoryWorker.Planning.Tests.Distributions;

/// <summary>What holds of every law, whatever its family and scale.</summary>
internal static class Laws
{
    public static Gen<double> Tails { get; } =
        Gen.OneOf(Decades(-12, -0.3), Decades(-3, -0.3), Decades(-9, -0.3).Select(rest => 1 - rest));

    public static Gen<T> AnyOf<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(index => values[index]);

    /// <summary>Evenly spread over the powers of ten.</summary>
    public static Gen<double> Decades(double from, double to) =>
        Gen.Int[0, 1_000_000].Select(step => Math.Pow(10, from + ((to - from) * step / 1e6)));

    /// <summary>The level is the smallest that meets the tail, and the loss falls at the rate of the tail.</summary>
    public static void AssertCoherent(IDistribution law, double tail)
    {
        var level = law.LevelForTail(tail);

        // The lower levels of a very lumpy gamma are too small for a double, hence the floor.
        var step = Math.Max(law.IsDiscrete ? 1 : 1e-250, 1e-9 * Math.Abs(level));
        var above = law.IsDiscrete && step == 1 ? level : level + step;
        Assert.True(double.IsFinite(level) && (!law.IsDiscrete || double.IsInteger(level)), $"level {level}");
        Assert.InRange(law.Tail(above), 0, tail * (1 + 1e-6));
        Assert.InRange(law.Tail(level - step), tail * (1 - 1e-6), 1);

        var stride = Math.Max(Math.Sqrt(law.Variance) / 50, step);
        var loss = law.Loss(level);
        var noise = (1e-5 * loss) + (1e-13 * Math.Abs(level) * tail) + 1e-290;
        Assert.InRange(loss, Math.Max(law.Mean - level - noise, 0), double.MaxValue);
        Assert.InRange(loss - law.Loss(level + stride), (stride * law.Tail(level + stride)) - noise, (stride * law.Tail(level)) + noise);
    }
}
