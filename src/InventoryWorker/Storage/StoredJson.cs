using System.Text.Json;
using InventoryWorker.Events;

namespace InventoryWorker.Storage;

/// <summary>The format of every "json" column.</summary>
internal static class StoredJson
{
    public static string Write<T>(T value) => JsonSerializer.Serialize(value, WireJson.Compact);

    public static T Read<T>(string json) => JsonSerializer.Deserialize<T>(json, WireJson.Compact) ?? throw Empty<T>();

    public static T Read<T>(ReadOnlySpan<byte> json) => JsonSerializer.Deserialize<T>(json, WireJson.Compact) ?? throw Empty<T>();

    public static T? ReadOrNull<T>(string? json)
        where T : class => json is null ? null : Read<T>(json);

    private static JsonException Empty<T>() => new($"A stored {typeof(T).Name} is null.");
}
