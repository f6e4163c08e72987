using System.Net.Mime;
using Completion.Files;
using Completion.Studio.Drafting;
using Completion.Studio.Running;
using Completion.Studio.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;

namespace Completion.Studio.Server;

/// <summary>
/// The routes that open and save. Things go by ids and numbers that the server gave out: no route takes a path. Those that the page
/// does not call are kept for the programs of earlier releases.
/// </summary>
internal sealed class FileRoutes(Opening opening, Album album, Shelf shelf, Outcomes outcomes)
{
    /// <summary>A text that a client may keep here for as long as the studio runs.</summary>
    private volatile string session = "null";

    public static int? Checked(int? quality) =>
        quality is < 1 or > 100 ? throw new BadInputException("A quality is from 1 to 100.") : quality;

    public void Map(IEndpointRouteBuilder app)
    {
        app.MapGet("/{**file}", (string? file) => PageFiles.Find(file ?? "index.html"));
        app.MapGet("/api/opening", opening.Describe);
        app.MapGet("/api/session", () => Results.Text(session, MediaTypeNames.Application.Json));
        app.MapPost("/api/session", KeepSession);

        app.MapPost("/api/sample", opening.Sample);
        app.MapPost("/api/album/{number:int}", album.Open);
        app.MapPost("/api/album", async (HttpRequest request, string name) => album.Add(await shelf.AddPhoto(Upload(request), name)));
        app.MapPost("/api/album/sample", async () => album.Add(await opening.SamplePhoto()));
        app.MapGet("/api/album/{number:int}/thumbnail", (int number) => Results.File(album.Thumbnail(number), MediaTypeNames.Image.Png));
        app.MapPost("/api/photos", (HttpRequest request, string name) => shelf.AddPhoto(Upload(request), name));
        app.MapPost("/api/masks", (HttpRequest request, string name, string photo) =>
            shelf.AddMask(Upload(request), name, outcomes.ValueOf(photo)));
        app.MapPost("/api/runs/{id}/keep", (string id, string name) => shelf.Keep(outcomes.ValueOf(id), name));

        app.MapGet("/api/files/{id}/view", View);
        app.MapGet("/api/files/{id}/spans", SpansOf);
        app.MapGet("/api/files/{id}/as/{ending}", Download);
        app.MapGet("/api/runs/{id}/as/{ending}", Download);
        app.MapPost("/api/album/{number:int}/save", Save);
    }

    private static Stream Upload(HttpRequest request)
    {
        request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = Limits.UploadBytes;
        return request.Body;
    }

    private async Task KeepSession(HttpRequest request)
    {
        using var text = new StreamReader(request.Body);
        session = await text.ReadToEndAsync();
    }

    /// <summary>A PNG at full size, which any browser shows whatever the file's own format.</summary>
    private IResult View(string id) => outcomes.ValueOf(id) switch
    {
        Image photo => Results.File(PictureWriter.Png(photo, photo.Frame), MediaTypeNames.Image.Png),
        var mask => Results.File(shelf.Encode(mask, "png"), MediaTypeNames.Image.Png),
    };

    private IResult SpansOf(string id) => outcomes.ValueOf(id) is Mask mask ? Results.Json(Spans.Of(mask)) : Results.NotFound();

    private IResult Download(HttpResponse response, string id, string ending, int? quality, bool layer = false)
    {
        var warnings = new List<string>();
        Stream file = shelf.Encode(ResultOf(id, layer), ending, Checked(quality), warnings.Add);
        response.Headers["Completion-Warnings"] = Uri.EscapeDataString(string.Join('\n', warnings));
        return Results.File(file);
    }

    private object Save(int number, string id, string ending, int? quality, bool layer = false, bool replace = false)
    {
        var warnings = new List<string>();
        object result = ResultOf(id, layer);
        string suffix = result is Mask ? "mask" : layer ? "layer" : "completed";
        string path = replace && !layer && result is Image photo
            ? album.Replace(number, photo, Checked(quality), warnings.Add)
            : album.SaveBeside(number, result, suffix, ending, Checked(quality), warnings.Add);
        return new { Name = Path.GetFileName(path), Folder = Path.GetDirectoryName(path), Warnings = warnings };
    }

    private object ResultOf(string id, bool asLayer) =>
        asLayer ? Layer.Of(outcomes.PictureOf(id), outcomes.PictureOf(outcomes.RunsIn(id).Last())) : outcomes.ValueOf(id);
}
