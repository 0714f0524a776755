using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using InventoryWorker.IntegrationTests.Servers;
using Json.Schema;

namespace InventoryWorker.IntegrationTests.Documents;

/// <summary>The published description of the messages, and the page that goes with it.</summary>
internal static class AsyncApi
{
    private static readonly string Text = File.ReadAllText(Repository.PathOf("docs/asyncapi.json"));
    private static readonly JsonNode Components = JsonNode.Parse(Text)!["components"]!;
    private static readonly EvaluationOptions Strict = new() { RequireFormatValidation = true, OutputFormat = OutputFormat.List };

    private static readonly Dictionary<string, JsonSchema> Payloads = Components["messages"]!.AsObject()
        .ToDictionary(message => (string)message.Value!["name"]!, message => Standalone((string)message.Value!["payload"]!["$ref"]!));

    public static JsonObject Schemas => Components["schemas"]!.AsObject();

    /// <summary>The `type` of every event and message.</summary>
    public static IEnumerable<string> Types => Payloads.Keys.Where(name => name != "batch").Order();

    /// <summary>The code blocks of the integration page in one language.</summary>
    public static List<string> Examples(string language) =>
        [.. Regex.Matches(File.ReadAllText(Repository.PathOf("docs/integration.md")), $"```{language}\n(.*?)```", RegexOptions.Singleline)
            .Select(block => block.Groups[1].Value)];

    public static string TypeOf(JsonElement body) =>
        body.ValueKind == JsonValueKind.Array ? "batch" : body.GetProperty("type").GetString()!;

    public static bool Allows(JsonElement body) => Payloads[TypeOf(body)].Evaluate(body, Strict).IsValid;

    public static void AssertAllows(JsonElement body)
    {
        var result = Payloads[TypeOf(body)].Evaluate(body, Strict);
        var errors = result.Details?.SelectMany(
            detail => detail.Errors?.Select(error => $"{detail.InstanceLocation}: {error.Value}") ?? []);
        Assert.True(result.IsValid, $"{body}\n{string.Join('\n', errors ?? [])}");
    }

    // AsyncAPI's schemas are JSON Schema draft 7, which looks for shared ones under "definitions".
    private static JsonSchema Standalone(string reference) => JsonSchema.FromText(
        $$"""{"$schema": "http://json-schema.org/draft-07/schema#", "allOf": [{"$ref": "{{reference}}"}], "definitions": {{Schemas}}}"""
            .Replace("#/components/schemas/", "#/definitions/", StringComparison.Ordinal));
}
