using InventoryWorker.Contracts;

namespace InventoryWorker.Sample;

/// <summary>A made-up item: its terms, the demand to draw for it, and its stock this morning, unless nobody has counted it.</summary>
internal sealed record SampleItem(ItemUpdated Terms, SampleDemand Demand, decimal? OnHand);

/// <summary>A recipe for daily demand: a Poisson count around a level that moves with the weekday, the season, a trend and noise.</summary>
/// <param name="PerDay">The level today, before weekday and season.</param>
internal sealed record SampleDemand(double PerDay)
{
    public const int HistoryDays = 730;

    public static SampleDemand None { get; } = new(0);

    /// <summary>How far the level swings over a year, as a share of it. Positive peaks in July, negative in January.</summary>
    public double Season { get; init; }

    public double GrowthPerYear { get; init; }

    /// <summary>The coefficient of variation of the day's level.</summary>
    public double Noise { get; init; } = 0.2;

    /// <summary>What one count stands for: a case of 12, say, or a quarter of a kilogram.</summary>
    public decimal Step { get; init; } = 1;

    public bool FollowsWeek { get; init; } = true;

    public int Days { get; init; } = HistoryDays;
}
