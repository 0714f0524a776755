using System.Text.Json;

namespace InventoryWorker.IntegrationTests.Support;

internal static class Bodies
{
    /// <summary>The messages of one type, read as any subscriber would.</summary>
    public static List<T> OfType<T>(this IEnumerable<JsonElement> bodies, string type) =>
        [.. bodies.Where(m => m.GetProperty("type").GetString() == type)
            .Select(m => m.Deserialize<T>(JsonSerializerOptions.Web)).OfType<T>()];
}
