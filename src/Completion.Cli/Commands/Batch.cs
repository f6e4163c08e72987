using System.Buffers;
using System.Text.Json;
using Completion.Cli.Output;
using Completion.Engine;
using Completion.Engine.Loading;
using Completion.Engine.Planning;
using Completion.Engine.Running;
using Completion.Files;
using Completion.Pipelines;

namespace Completion.Cli.Commands;

/// <summary>Runs a pipeline on every photo of a folder, and goes on past those that fail.</summary>
internal sealed class Batch(PipelineDocument document, string folder, RunSettings settings, bool isQuiet)
{
    private static readonly string[] MaskSuffixes = [".mask", "-mask", "_mask"];
    private static readonly string[] WritableEndings = [".jpg", ".jpeg", ".png", ".tif", ".tiff", ".webp", ".bmp"];

    private readonly FileInput? mask = document.Inputs.GetValueOrDefault(Slots.Mask) as FileInput;
    private readonly Dictionary<string, IPhotoDatabase> databases = [];
    private readonly HashSet<string> outputNames = new(StringComparer.OrdinalIgnoreCase);
    private ILookup<string, string>? masksByName;

    public int Run(bool asJson)
    {
        List<string> photos = ListPhotos();
        Check(photos);

        // Each photo's entry is written as it ends, so that no run's pixels are kept.
        var entries = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(entries);
        json.WriteStartArray();
        List<int> failures =
            [.. photos.Select((photo, i) => RunOne(photo, $"[{i + 1}/{photos.Count}]", json)).Where(code => code != ExitCode.Done)];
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

    private static string Stem(string path) => Path.GetFileNameWithoutExtension(path);

    /// <summary>The name of the photo that a mask is for: a.png, a.mask.png, a-mask.png and a_mask.png are all for a.</summary>
    private static string PhotoName(string maskPath) =>
        MaskSuffixes.Any(suffix => Stem(maskPath).EndsWith(suffix, StringComparison.OrdinalIgnoreCase))
            ? Stem(maskPath)[..^5]
            : Stem(maskPath);

    private static List<string> FilesIn(string path) =>
        [.. Directory.EnumerateFiles(path, "*", new EnumerationOptions()).Where(PhotoReader.HasPhotoExtension)
            .Order(StringComparer.Ordinal)];

    private List<string> ListPhotos()
    {
        List<string> photos = FilesIn(folder);
        if (mask is null || !Directory.Exists(mask.Path))
        {
            return [.. photos.Where(photo => mask is null || !Paths.AreSame(photo, mask.Path))];
        }

        // In one folder, only their names tell masks from photos.
        bool isShared = Paths.AreSame(folder, mask.Path);
        masksByName = FilesIn(mask.Path).Where(file => !isShared || PhotoName(file) != Stem(file))
            .ToLookup(PhotoName, StringComparer.OrdinalIgnoreCase);
        return [.. photos.Where(file => !isShared || PhotoName(file) == Stem(file))];
    }

    /// <summary>Whatever would fail for every photo is said once, before the work.</summary>
    private void Check(List<string> photos)
    {
        if (photos.Count == 0)
        {
            throw new BadInputException($"The folder '{Paths.Short(folder)}' holds no photos. Name a photo, or a folder that has some.");
        }

        if (document.Output is null || File.Exists(document.Output)
            || (!Directory.Exists(document.Output) && PhotoReader.HasPhotoExtension(document.Output)))
        {
            throw new BadInputException("A folder of photos needs a folder for the results. Pass --output FOLDER.");
        }

        if (!settings.Overwrite && new[] { folder, mask?.Path ?? folder }.Any(input => Paths.AreSame(input, document.Output)))
        {
            throw new BadInputException($"The output folder '{Paths.Short(document.Output)}' holds the inputs. "
                + "Choose another, or pass --overwrite to replace them.");
        }

        var transparent = new Image(1, 1, channels: 2, depth: 8, new byte[2]);
        Planner.Plan(document.WithInput(Slots.Image, new ValueInput(transparent, new("--image"))), BuiltIn.Catalog);
        PhotoWriter.CheckWritable(Path.Combine(document.Output, "any.png"));
    }

    private int RunOne(string photo, string count, Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("image", photo);
        try
        {
            RunRecord run = Runner.Run(Planner.Plan(DocumentFor(photo), BuiltIn.Catalog), settings with { OpenDatabase = OpenOnce });
            if (!isQuiet)
            {
                Terminal.Say($"{count} {Path.GetFileName(photo)}: {Paths.Short(run.Plan.Document.Output!)}");
            }

            run.Warnings.ToList().ForEach(warning => Terminal.Say($"warning: {Path.GetFileName(photo)}: {warning}"));
            RunJson.WriteMembers(json, run);
            return ExitCode.Done;
        }
        catch (CompletionException error)
        {
            Terminal.Say($"{count} error: {Path.GetFileName(photo)}: {error.Message}");
            json.WriteString("error", error.Message);
            return ExitCode.For(error);
        }
        finally
        {
            json.WriteEndObject();
        }
    }

    private PipelineDocument DocumentFor(string photo)
    {
        // A mask, or a format that cannot be written, becomes a PNG; the old ending stays only to keep two names apart.
        string name = Path.GetFileName(photo);
        bool keepsEnding = document.Result == Slots.Image
            && WritableEndings.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase);
        name = keepsEnding ? name : Stem(name) + ".png";
        while (!outputNames.Add(name))
        {
            name = Path.ChangeExtension(name, Path.GetExtension(photo) + Path.GetExtension(name));
        }

        PipelineDocument own = document.WithInput(Slots.Image, new FileInput(photo, new("--image"))) with
        {
            Output = Path.Combine(document.Output!, name),
            Work = document.Work is { } work ? Path.Combine(work, name) : null,
        };
        return masksByName is null ? own : own.WithInput(Slots.Mask, mask! with { Path = MaskFor(photo) });
    }

    private string MaskFor(string photo) => masksByName![Stem(photo)].Concat(masksByName[Path.GetFileName(photo)]).ToList() switch
    {
        [var only] => only,
        [] => throw new BadInputException(
            $"'{Paths.Short(mask!.Path)}' has no mask for it. Name one {Stem(photo)}.png or {Stem(photo)}-mask.png."),
        var several => several.Find(file => Path.GetFileName(file) == Path.GetFileName(photo))
            ?? throw new BadInputException($"Several masks match it: {string.Join(", ", several.Select(Path.GetFileName))}. Keep one."),
    };

    private IPhotoDatabase OpenOnce(string path, Action<double> progress, Action<string> warn) =>
        databases[path] = databases.GetValueOrDefault(path) ?? settings.OpenDatabase(path, progress, warn);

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
