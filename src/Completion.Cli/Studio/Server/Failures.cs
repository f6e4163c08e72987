using System.Text.Json;
using Completion.Engine;
using Completion.Studio.Running;
using Microsoft.AspNetCore.Http;

namespace Completion.Studio.Server;

/// <summary>Turns what went wrong into problems that the page can show.</summary>
internal static class Failures
{
    public static async Task Explain(HttpContext http, RequestDelegate next)
    {
        Cure.Words.Value = Word;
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
            await http.Response.WriteAsJsonAsync(new { Failed.By(error).Problems });
        }
    }

    /// <summary>A cure in the page's terms. What the page has no control for is left to the command.</summary>
    public static string Word(Cure cure) => cure switch
    {
        Cure.FillSlot(Slots.Image) => "open a photo",
        Cure.FillSlot(Slots.Mask) or Cure.ChangeMask => "paint a mask",
        Cure.FillSlot(Slots.Source) or Cure.GiveOtherPhoto => "add a second shot",
        Cure.FillSlot(var slot and (Slots.Database or Slots.Model)) => $"start the studio with --{slot}",
        Cure.FillSlot(var slot) => $"open a pipeline file that gives '{slot}'",
        Cure.ProvideInput(var slot) => Word(new Cure.FillSlot(slot)),
        Cure.GrowMask(var pixels) => $"paint {pixels} pixels further out",
        Cure.InvertMask => "invert it",
        Cure.SetOption(var id, var option, var value) => $"set '{option}' of {id} to {value} under Stages",
        Cure.SetQuality => "choose a quality",
        Cure.ListStages => "the list under Stages has",
        _ => "save the pipeline, and run it with `completion run --verbose`",
    };
}
