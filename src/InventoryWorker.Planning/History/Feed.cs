using System.Collections;
using InventoryWorker.Contracts;

namespace InventoryWorker.Planning.History;

/// <summary>When a location's records of one period length were arriving. Only then does no record mean no demand.</summary>
/// <param name="Heard">From the first day with a record to the last.</param>
/// <param name="Outages">Gaps within <paramref name="Heard"/> that are too long to be chance.</param>
/// <param name="IsSilent">The gap since the last record is longer than any before it.</param>
internal sealed record Feed(DemandPeriod Period, DayRange Heard, IReadOnlyList<DayRange> Outages, bool IsSilent)
{
    private const int ShortestSilenceDays = 3;
    private const double ChanceOfFalseOutage = 0.001;

    /// <summary>A few records long before the rest are strays, and the gap after them says nothing of the feed's habits.</summary>
    private const int MostStrayPeriods = 3;

    /// <param name="heard">By day number, up to the day before the planned one. At least one is set.</param>
    public static Feed From(DemandPeriod period, BitArray heard, int earliestDay)
    {
        var periodDays = PeriodGrid.DaysIn(period);
        var gaps = new List<(int First, int Length, int HeardBefore)>();
        var (last, heardDays) = (earliestDay, 1);
        for (var day = earliestDay + 1; day < heard.Length; day++)
        {
            if (heard[day])
            {
                if (day > last + 1)
                {
                    gaps.Add((last + 1, day - last - 1, heardDays));
                }

                (last, heardDays) = (day, heardDays + 1);
            }
        }

        // Longest first, so that one long outage does not make the feed look sparse and hide the others.
        var outages = new List<DayRange>();
        var quietDays = gaps.Sum(gap => gap.Length);
        var longestGap = 0;
        var lookingForOutages = true;
        foreach (var gap in gaps.OrderByDescending(gap => gap.Length))
        {
            quietDays -= gap.Length;
            var quietShare = (quietDays + periodDays) / (quietDays + heardDays + (2 * periodDays));
            lookingForOutages &= gap.Length >= Math.Max(ShortestSilenceDays, 0.9 * periodDays)
                && Math.Pow(quietShare, gap.Length / periodDays) * heardDays / periodDays < ChanceOfFalseOutage
                && heardDays > Math.Max(quietDays, MostStrayPeriods * periodDays);
            if (lookingForOutages)
            {
                outages.Add(new(DateOnly.FromDayNumber(gap.First), DateOnly.FromDayNumber(gap.First + gap.Length - 1)));
            }

            if (!lookingForOutages || gap.HeardBefore > MostStrayPeriods * periodDays)
            {
                longestGap = Math.Max(longestGap, gap.Length);
            }
        }

        var silence = heard.Length - 1 - last;
        return new(
            period,
            new(DateOnly.FromDayNumber(earliestDay), DateOnly.FromDayNumber(last)),
            [.. outages.OrderBy(outage => outage.First)],
            silence >= ShortestSilenceDays && silence > longestGap);
    }

    /// <summary>The last day for which no record means no demand.</summary>
    public DateOnly KnownUntil(DateOnly asOf) => IsSilent ? Heard.Last : asOf.AddDays(-1);
}
