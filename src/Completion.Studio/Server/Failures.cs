using System.Text.Json;
using Completion.Engine;
using Microsoft.AspNetCore.Http;

namespace Completion.Studio.Server;

/// <summary>Turns what went wrong into problems that the page can show.</summary>
internal static class Failures
{
    public static async Task Explain(HttpContext http, RequestDelegate next)
    {
        try
        {
            await next(http);
        }
        catch (Exception error) when (!http.Response.HasStarted && !http.RequestAborted.IsCancellationRequested)
        {
            http.Response.StatusCode = error switch
            {
                RefusedException refused => refused.Status,
                BadHttpRequestException bad => bad.StatusCode,
                JsonException => StatusCodes.Status400BadRequest,
                BadInputException => StatusCodes.Status422UnprocessableEntity,
                _ => StatusCodes.Status500InternalServerError,
            };
            await http.Response.WriteAsJsonAsync(new { Problems = ProblemsOf(error) });
        }
    }

    /// <summary><paramref name="stage"/> is the id of the stage that was running, if one was.</summary>
    public static IEnumerable<object> ProblemsOf(Exception error, string? stage = null) => error is PipelineException pipeline
        ? pipeline.Problems.Select(problem => new { problem.Message, problem.Stage, problem.Setting })
        : [new { error.Message, Stage = stage }];
}
