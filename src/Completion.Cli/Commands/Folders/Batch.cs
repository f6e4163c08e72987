using System.Buffers;
using System.Text.Json;
using Completion.Cli.Output;
using Completion.Engine;
using Completion.Engine.Loading;
using Completion.Engine.Planning;
using Completion.Engine.Running;
using Completion.Files;
using Completion.Pipelines;

namespace Completion.Cli.Commands.Folders;

/// <summary>Runs a pipeline on every photo of a folder, and goes on past those that fail.</summary>
internal sealed class Batch(PipelineDocument document, string folder, RunSettings settings, bool isQuiet)
{
    private readonly FileInput? mask = document.Inputs.GetValueOrDefault(Slots.Mask) as FileInput;

    public int Run(bool asJson)
    {
        var contents = new PhotoFolder(folder, mask?.Path);
        IReadOnlyList<string> photos = contents.Photos;
        Check(photos);
        Dictionary<string, string> names = contents.ResultNames(arePhotos: document.Result == Slots.Image);

        // Each photo's entry is written as it ends, so that no run's pixels are kept.
        var entries = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(entries);
        var failures = new List<int>();
        json.WriteStartArray();
        for (int i = 0; i < photos.Count; i++)
        {
            string photo = photos[i], count = $"[{i + 1}/{photos.Count}]";
            json.WriteStartObject();
            json.WriteString("image", photo);
            try
            {
                RunJson.WriteMembers(json, RunOne(photo, contents.MaskFor(photo), names[photo], count));
            }
            catch (CompletionException error)
            {
                Terminal.Say($"{count} error: {Path.GetFileName(photo)}: {error.Message.ReplaceLineEndings(" ")}");
                json.WriteString("error", error.Message);
                failures.Add(ExitCode.For(error));
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.Flush();

        if (!isQuiet || failures.Count > 0)
        {
            Terminal.Say($"{photos.Count - failures.Count} of {photos.Count} photos done, {failures.Count} failed.");
        }

        if (asJson)
        {
            PrintJson(entries.WrittenMemory, failures.Count);
        }

        return failures.Count == 0 ? ExitCode.Done : failures.Min();
    }

    private static bool IsFileName(string path) => File.Exists(path) || (!Directory.Exists(path) && PhotoReader.HasPhotoExtension(path));

    /// <summary>Whatever would fail for every photo is said once, before the work.</summary>
    private void Check(IReadOnlyList<string> photos)
    {
        if (photos.Count == 0)
        {
            throw new BadInputException($"The folder '{Paths.Short(folder)}' holds no photos. Name a photo, or a folder that has some.");
        }

        if (document.Output is not { } output || IsFileName(output))
        {
            throw new BadInputException("A folder of photos needs a folder for the results. Pass --output FOLDER.");
        }

        if (!settings.Overwrite && new[] { folder, mask?.Path ?? folder }.Any(input => Paths.AreSame(input, output)))
        {
            throw new BadInputException(
                $"The output folder '{Paths.Short(output)}' holds the inputs. Choose another, or pass --overwrite to replace them.");
        }

        // Any of the photos may bring its own mask, as its transparent area.
        var transparent = new Image(1, 1, channels: 2, depth: 8, new byte[2]);
        Planner.Plan(document.WithInput(Slots.Image, new ValueInput(transparent, new("--image"))), BuiltIn.Catalog);
        PhotoWriter.CheckWritable(Path.Combine(output, "any.png"));
    }

    private RunRecord RunOne(string photo, string? maskFile, string resultName, string count)
    {
        string output = Path.Combine(document.Output!, resultName);
        PipelineDocument own = document.WithInput(Slots.Image, new FileInput(photo, new("--image"))) with
        {
            Output = output,
            Work = document.Work is { } work ? Path.Combine(work, resultName) : null,
        };
        if (maskFile is not null)
        {
            own = own.WithInput(Slots.Mask, mask! with { Path = maskFile });
        }

        RunRecord run = Runner.Run(Planner.Plan(own, BuiltIn.Catalog), settings);
        if (!isQuiet)
        {
            Terminal.Say($"{count} {Path.GetFileName(photo)}: {Paths.Short(output)}");
        }

        foreach (string warning in run.Warnings)
        {
            Terminal.Warn($"{Path.GetFileName(photo)}: {warning}");
        }

        return run;
    }

    private void PrintJson(ReadOnlyMemory<byte> entries, int failed) => Terminal.PrintJson(json =>
    {
        using JsonDocument photos = JsonDocument.Parse(entries);
        json.WriteStartObject();
        json.WriteString("output", document.Output);
        json.WriteNumber("failed", failed);
        json.WritePropertyName("photos");
        photos.WriteTo(json);
        json.WriteEndObject();
    });
}
