using System.Globalization;

namespace InventoryWorker.Web.Charts;

/// <summary>A linear scale with labelled ticks at round values.</summary>
internal sealed record Axis(double Min, double Max, IReadOnlyList<(double Value, string Label)> Ticks)
{
    /// <summary>Few enough for the labels to fit across a phone.</summary>
    private const int MostSteps = 5;

    private static readonly double[] RoundSteps = [1, 2, 5, 10];
    private static readonly int[] DaySteps = [1, 2, 7, 14];
    private static readonly int[] MonthSteps = [1, 2, 3, 6, 12, 24, 60, 120, 1200];

    /// <summary>Widened to the round values on either side.</summary>
    public static Axis Around(double min, double max)
    {
        max = max > min ? max : min + Math.Max(1, Math.Abs(min));
        var step = StepFor(max - min);
        return Stepped(Math.Floor(min / step) * step, Math.Ceiling(max / step) * step, step);
    }

    public static Axis Between(double min, double max, double leastStep = 0) =>
        max > min ? Stepped(min, max, Math.Max(leastStep, StepFor(max - min))) : Around(min, max);

    /// <summary>Values are day numbers.</summary>
    public static Axis Days(DateOnly first, DateOnly last)
    {
        var span = Math.Max(1, last.DayNumber - first.DayNumber);
        var days = Enumerable.Range(first.DayNumber, span + 1).Select(DateOnly.FromDayNumber);
        var dayStep = Array.Find(DaySteps, step => span <= step * MostSteps);
        var monthStep = Array.Find(MonthSteps, step => span <= step * 30 * MostSteps);
        var ticks = dayStep > 0
            ? days.Where(day => (day.DayNumber - first.DayNumber) % dayStep == 0)
            : days.Where(day => day.Day == 1 && ((day.Year * 12) + day.Month - 1) % monthStep == 0);
        var format = dayStep > 0 ? "d MMM" : monthStep < 12 ? "MMM yyyy" : "yyyy";
        return new Axis(
            first.DayNumber,
            first.DayNumber + span,
            [.. ticks.Select(day => ((double)day.DayNumber, day.ToString(format, CultureInfo.InvariantCulture)))]);
    }

    /// <summary>0 at the minimum, 1 at the maximum.</summary>
    public double Share(double value) => (value - Min) / (Max - Min);

    private static double StepFor(double span)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(span / MostSteps)));
        return power * RoundSteps.FirstOrDefault(step => step * power * MostSteps >= span, 10);
    }

    private static Axis Stepped(double min, double max, double step)
    {
        const double Slack = 1e-9;
        var first = Math.Ceiling((min / step) - Slack);
        var values = Enumerable.Range(0, MostSteps + 3).Select(index => (first + index) * step)
            .Where(value => value <= max + (step * Slack));
        return new Axis(min, max, [.. values.Select(value => (value, Label(value, step)))]);
    }

    private static string Label(double value, double step)
    {
        var (unit, suffix) = value == 0 ? (1, "") : step switch
        {
            >= 1e8 => (1e9, "bn"),
            >= 1e5 => (1e6, "m"),
            >= 1e4 => (1e3, "k"),
            _ => (1d, ""),
        };
        return ((value / unit) + 0d).ToString("#,0.######", CultureInfo.InvariantCulture).Replace('-', '−') + suffix;
    }
}
