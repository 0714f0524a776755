using System.Runtime.CompilerServices;

namespace InventoryWorker.Planning.Distributions;

/// <summary>Range checks that refuse NaN, so that a bad parameter fails its item instead of becoming an order.</summary>
internal static class Require
{
    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        double.IsFinite(value) ? value : throw new ArgumentOutOfRangeException(name, value, "Use a finite number.");

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is > 0 and < double.PositiveInfinity ? value : throw new ArgumentOutOfRangeException(name, value, "Use a number above 0.");

    public static double NotNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is >= 0 and < double.PositiveInfinity ? value : throw new ArgumentOutOfRangeException(name, value, "Use 0 or more.");

    public static double Count(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= 0 && double.IsInteger(value) ? value : throw new ArgumentOutOfRangeException(name, value, "Use a whole number from 0.");

    public static double Chance(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is > 0 and < 1 ? value : throw new ArgumentOutOfRangeException(name, value, "Use a value strictly between 0 and 1.");
}
