using System.Runtime.CompilerServices;

namespace InventoryWorker.Planning.Forecasting;

/// <summary>The simple forecasts of one span that are blended into its mean. The first five are the smoothed levels.</summary>
[InlineArray(Count)]
internal struct Candidates
{
    public const int LongRun = SmoothedLevels.Count - 1;

    /// <summary>The baseline, times how the item's demand compared with it at this time in earlier years.</summary>
    public const int OwnSeason = 5;
    public const int Trend = 6;

    /// <summary>The seven above, weighted by their record on this item.</summary>
    public const int OwnBlend = 7;

    /// <summary>The item's typical sale, as often as the catalogue's items sell.</summary>
    public const int TypicalSale = 8;

    /// <summary>From here on: the five levels and the own blend, each times the catalogue's season.</summary>
    public const int FirstSeasonal = 9;
    public const int Seasonals = 6;
    public const int Count = FirstSeasonal + Seasonals;

    private double first;

    /// <summary>The candidate that a seasonal one is made from.</summary>
    public static int BaseOf(int seasonal) => seasonal < SmoothedLevels.Count ? seasonal : OwnBlend;
}
