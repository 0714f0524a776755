using CsCheck;
using InventoryWorker.Planning.Distributions;

namespace InventoryWorker.Planning.Tests.Distributions;

public sealed class MomentsTests
{
    [Theory]
    [InlineData(0, 0, true, typeof(ConstantDistribution), 0)]
    [InlineData(7.5, 0, false, typeof(ConstantDistribution), 0)]
    [InlineData(6, 6, true, typeof(PoissonDistribution), 6)]
    [InlineData(6, 20, true, typeof(NegativeBinomialDistribution), 20)]
    [InlineData(6, 2.4, true, typeof(BinomialDistribution), 2.4)]
    [InlineData(6, 0.1, true, typeof(BinomialDistribution), 6.0 / 7)]
    [InlineData(0.3, 0.01, true, typeof(BinomialDistribution), 0.21)]
    [InlineData(6, 2.4, false, typeof(GammaDistribution), 2.4)]
    public void The_family_follows_from_the_spread(double mean, double variance, bool wholeUnits, Type family, double varianceKept)
    {
        var law = Moments.Match(mean, variance, wholeUnits);

        Assert.IsType(family, law);
        Reference.Near(mean, law.Mean, 1e-12);
        Reference.Near(varianceKept, law.Variance, 1e-12);
    }

    [Theory]
    [InlineData(1 + 1e-8)]
    [InlineData(1 - 1e-8)]
    public void Nothing_jumps_on_either_side_of_the_poisson(double dispersion)
    {
        var law = Moments.Match(134.92, 134.92 * dispersion, wholeUnits: true);

        Reference.Near(0.0157159355, law.Tail(160), 1e-6);
        Reference.Near(0.0777137172, law.Loss(160), 1e-6);
    }

    [Theory]
    [InlineData(double.NaN, 1)]
    [InlineData(-1, 1)]
    [InlineData(1, double.PositiveInfinity)]
    public void Impossible_moments_are_refused(double mean, double variance) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => Moments.Match(mean, variance, wholeUnits: true));

    [Fact]
    public void Matched_laws_are_coherent_at_any_scale() =>
        Gen.Select(Laws.Decades(-6, 14), Laws.Decades(-5, 3.5), Gen.Bool, Laws.Tails).Sample(
            (mean, variation, whole, tail) => Laws.AssertCoherent(Moments.Match(mean, Math.Pow(mean * variation, 2), whole), tail),
            iter: 20_000);

    [Fact]
    public void Laws_near_the_poisson_are_coherent_at_any_scale() =>
        Gen.Select(Laws.Decades(-6, 13), Laws.Decades(-11, 0), Gen.Bool, Laws.Tails).Sample(
            (mean, gap, over, tail) => Laws.AssertCoherent(Moments.Match(mean, mean * (over ? 1 + gap : 1 - gap), true), tail),
            iter: 20_000);
}
