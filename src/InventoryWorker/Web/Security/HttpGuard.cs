using System.Net.Http.Headers;
using System.Text;

namespace InventoryWorker.Web.Security;

/// <summary>Checks the host name and the key of every request but the health checks, and sets the protective headers.</summary>
internal sealed class HttpGuard(RequestDelegate next, HttpAccess access)
{
    public const string KeyHeader = "X-Api-Key";

    /// <summary>The pages have no script and no inline style, so neither is allowed.</summary>
    public const string ContentSecurityPolicy =
        "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    public Task InvokeAsync(HttpContext context)
    {
        // Set at the last moment, since an error handler clears the headers.
        context.Response.OnStarting(Protect, context.Response);

        if (context.Request.Path.Value is "/health/live" or "/health/ready")
        {
            return next(context);
        }

        if (!access.Serves(context.Request.Host))
        {
            return RefuseAsync(context, StatusCodes.Status400BadRequest, "This host name is not served. Add it to AllowedHosts.");
        }

        if (!access.Accepts(OfferedKey(context.Request)))
        {
            // Basic, because a browser then asks for the key by itself, with no script, cookie or key in an address.
            context.Response.Headers.WWWAuthenticate = "Basic realm=\"InventoryWorker\", charset=\"UTF-8\"";
            return RefuseAsync(
                context,
                StatusCodes.Status401Unauthorized,
                $"Send the API key as a bearer token, in {KeyHeader}, or as the password with any user name.");
        }

        if (!HttpMethods.IsGet(context.Request.Method) && !HttpMethods.IsHead(context.Request.Method))
        {
            context.Response.Headers.Allow = "GET, HEAD";
            return RefuseAsync(context, StatusCodes.Status405MethodNotAllowed, "HTTP is read-only. Send changes as events to RabbitMQ.");
        }

        return next(context);
    }

    private static Task Protect(object response)
    {
        var headers = ((HttpResponse)response).Headers;
        headers.ContentSecurityPolicy = ContentSecurityPolicy;
        headers.XContentTypeOptions = "nosniff";
        headers["Referrer-Policy"] = "no-referrer";
        headers.TryAdd("Cache-Control", "no-store");
        return Task.CompletedTask;
    }

    private static string? OfferedKey(HttpRequest request)
    {
        if (request.Headers[KeyHeader] is [{ } key])
        {
            return key;
        }

        if (!AuthenticationHeaderValue.TryParse(request.Headers.Authorization, out var header) || header.Parameter is not { } value)
        {
            return null;
        }

        var decoded = new byte[value.Length];
        return header.Scheme.ToUpperInvariant() switch
        {
            "BEARER" => value,
            "BASIC" when Convert.TryFromBase64String(value, decoded, out var length)
                && Encoding.UTF8.GetString(decoded, 0, length).Split(':', 2) is [_, var password] => password,
            _ => null,
        };
    }

    private static Task RefuseAsync(HttpContext context, int status, string remedy) =>
        Results.Problem(remedy, statusCode: status).ExecuteAsync(context);
}
