using System.Runtime.CompilerServices;
using System.Text.Json;

namespace InventoryWorker.Planning.Tests.Distributions;

/// <summary>Reads, and compares with, figures worked out elsewhere.</summary>
internal static class Reference
{
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web) { RespectRequiredConstructorParameters = true };

    public static T Read<T>(string resource)
    {
        using var stream = typeof(Reference).Assembly.GetManifestResourceStream(resource) ?? throw new FileNotFoundException(resource);
        return JsonSerializer.Deserialize<T>(stream, Options) ?? throw new InvalidDataException(resource);
    }

    public static void Near(
        double expected, double? actual, double relative, [CallerArgumentExpression(nameof(actual))] string what = "") =>
        Assert.True(
            actual is { } value && Math.Abs(value - expected) <= relative * Math.Abs(expected),
            $"{what}: expected {expected:R}, got {actual:R}");
}
