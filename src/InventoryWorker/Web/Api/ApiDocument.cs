using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace InventoryWorker.Web.Api;

/// <summary>What the OpenAPI document cannot learn from the routes.</summary>
internal static class ApiDocument
{
    private const string KeyScheme = "apiKey";

    public static void Describe(OpenApiOptions options) => options.AddDocumentTransformer((document, _, _) =>
    {
        document.Info = new OpenApiInfo
        {
            Title = "InventoryWorker",
            Version = "1",
            Description = "Read-only. Changes are sent as events to RabbitMQ.",
        };
        document.Servers = [new OpenApiServer { Url = "/" }];
        document.AddComponent<IOpenApiSecurityScheme>(KeyScheme, new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            Description = "The worker's Inventory__ApiKey, where one is set.",
        });
        document.Security = [new() { [new OpenApiSecuritySchemeReference(KeyScheme, document)] = [] }, []];
        return Task.CompletedTask;
    });
}
