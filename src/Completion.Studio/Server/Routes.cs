using System.Net.Mime;
using System.Text.Json;
using Completion.Engine.Planning;
using Completion.Studio.Work;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;

namespace Completion.Studio.Server;

/// <summary>What the page can ask for. Things go by ids that the server gave out: no route takes a path.</summary>
internal sealed class Routes(Opening opening, Drafts drafts, Shelf shelf, Runs runs)
{
    private static readonly JsonSerializerOptions Strict = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public void Map(IEndpointRouteBuilder app)
    {
        app.MapGet("/{**file}", (string? file) => PageFiles.Find(file ?? "index.html"));
        app.MapGet("/api/opening", opening.Describe);
        app.MapPost("/api/sample", opening.Sample);
        app.MapPost("/api/photos", (HttpRequest request, string name) => shelf.AddPhoto(Upload(request), name));
        app.MapPost("/api/masks", (HttpRequest request, string name, string photo) => shelf.AddMask(Upload(request), name, photo));
        app.MapGet("/api/files/{id}/view", (string id) => Results.File(shelf.ViewOf(id), MediaTypeNames.Image.Png));
        app.MapGet("/api/files/{id}/as/{ending}", (HttpResponse response, string id, string ending) =>
            Download(response, shelf.ValueOf(id), ending));

        app.MapPost("/api/check", async (HttpRequest request) => new { drafts.Plan(await DraftIn(request)).Warnings });
        app.MapPost("/api/bundle", Bundle);
        app.MapPost("/api/runs", Run);
        app.MapPost("/api/runs/{id}/keep", (string id, string name) => shelf.Keep(runs.ResultOf(id), name));
        app.MapGet("/api/runs/{id}/as/{ending}", (HttpResponse response, string id, string ending) =>
            Download(response, runs.ResultOf(id), ending));
        app.MapGet("/api/pictures/{name}", (string name) => Results.File(runs.Picture(name), PageFiles.TypeOf(name)));
    }

    private static Stream Upload(HttpRequest request)
    {
        request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = Limits.UploadBytes;
        return request.Body;
    }

    private static async Task<Draft> DraftIn(HttpRequest request)
    {
        // The serializer checks members for nulls, but neither the root nor the items of a collection.
        Draft? draft = await JsonSerializer.DeserializeAsync<Draft>(request.Body, Strict);
        if (draft is null || draft.Stages.Any(stage => stage is null) || draft.Files.Values.Concat(draft.Named).Any(text => text is null))
        {
            throw new JsonException("A pipeline holds no nulls.");
        }

        return draft;
    }

    private IResult Download(HttpResponse response, object value, string ending)
    {
        var warnings = new List<string>();
        Stream file = shelf.Encode(value, ending, warnings.Add);
        response.Headers["Completion-Warnings"] = Uri.EscapeDataString(string.Join('\n', warnings));
        return Results.File(file);
    }

    private async Task<IResult> Bundle(HttpRequest request, string ending) =>
        Results.File(new Bundle(shelf, drafts).Pack(await DraftIn(request), ending), MediaTypeNames.Application.Zip);

    /// <summary>Answers with a line of JSON for each event. Closing the connection cancels the run.</summary>
    private async Task Run(HttpContext http)
    {
        Plan plan = drafts.Plan(await DraftIn(http.Request));
        var events = runs.Start(plan, http.RequestAborted);
        http.Response.ContentType = "application/x-ndjson";
        await http.Response.Body.FlushAsync();
        await foreach (object happened in events.ReadAllAsync(http.RequestAborted))
        {
            await http.Response.WriteAsync(JsonSerializer.Serialize(happened, JsonSerializerOptions.Web) + "\n");
        }
    }
}
