using System.Data.Common;
using System.Net.Sockets;
using InventoryWorker.Web.Pages;

namespace InventoryWorker.Web;

/// <summary>
/// Turns a failure into problem details, or into a page for a browser. Only a <see cref="BadHttpRequestException"/>'s message
/// is shown, since any other might hold a server's address or account.
/// </summary>
internal sealed partial class ErrorResponses(RequestDelegate next, ILogger<ErrorResponses> logger)
{
    public async Task InvokeAsync(HttpContext context)
    {
        try
        {
            if (context.Request.Query.Any(pair => pair.Value.Any(value => value?.Contains('\0', StringComparison.Ordinal) == true)))
            {
                throw new BadHttpRequestException("The query holds a NUL character, which no name can. Remove it.");
            }

            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: StatusCodes.Status404NotFound })
            {
                await AnswerAsync(context, StatusCodes.Status404NotFound, "Nothing is at this address.");
            }
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            // Nobody is left to answer.
        }
        catch (BadHttpRequestException error) when (!context.Response.HasStarted)
        {
            await AnswerAsync(context, error.StatusCode, error.Message);
        }
        catch (Exception error) when (!context.Response.HasStarted && IsFromDatabase(error))
        {
            LogDatabaseFailure(error.GetBaseException().Message);
            await AnswerAsync(context, StatusCodes.Status503ServiceUnavailable, "The database cannot answer just now. Try again shortly.");
        }
        catch (Exception error) when (!context.Response.HasStarted)
        {
            LogFailure(error, context.GetEndpoint()?.DisplayName);
            await AnswerAsync(context, StatusCodes.Status500InternalServerError, "The worker could not answer. Its log says why.");
        }
    }

    private static bool IsFromDatabase(Exception error) => error is DbException or SocketException || error.InnerException is DbException;

    private Task AnswerAsync(HttpContext context, int status, string detail)
    {
        context.Response.Clear();
        var wantsPage = context.Request.GetTypedHeaders().Accept.Any(type => type.MediaType == "text/html");
        if (!wantsPage || context.Request.Path.StartsWithSegments("/api"))
        {
            return Results.Problem(detail, statusCode: status).ExecuteAsync(context);
        }

        context.Response.StatusCode = status;
        context.Items[Links.ProblemPath] = detail;
        context.SetEndpoint(null);
        context.Request.RouteValues.Clear();
        context.Request.Path = Links.ProblemPath;
        return next(context);
    }

    [LoggerMessage(LogLevel.Warning, "A request found the database unavailable: {Reason}")]
    private partial void LogDatabaseFailure(string reason);

    [LoggerMessage(LogLevel.Error, "A request to {Endpoint} failed")]
    private partial void LogFailure(Exception error, string? endpoint);
}
