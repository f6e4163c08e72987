using System.IO.Compression;
using Completion.Engine;
using Completion.Engine.Loading;
using Completion.Files;

namespace Completion.Studio.Work;

/// <summary>A ZIP of a pipeline file with its photos and masks, from which `completion run` makes the page's bytes.</summary>
internal sealed class Bundle(Shelf shelf, Drafts drafts)
{
    /// <summary><paramref name="ending"/> is that of the file which the pipeline is to write.</summary>
    public Stream Pack(Draft draft, string ending)
    {
        PipelineDocument document = drafts.Plan(draft).Document;
        string output = "completed" + PhotoFormat.ToWrite($"completed.{ending}").Endings[0];
        return shelf.Temporary("zip", path =>
        {
            using ZipArchive zip = ZipFile.Open(path, ZipArchiveMode.Create);
            foreach (var (slot, id) in draft.Files)
            {
                // A slot's name may hold anything, so only its letters go into a file's name.
                string name = string.Concat(slot.Select(letter => char.IsLetterOrDigit(letter) ? letter : '-'))
                    + Path.GetExtension(shelf.FileOf(id));
                zip.CreateEntryFromFile(shelf.FileOf(id), name, CompressionLevel.NoCompression);
                document = document.WithInput(slot, new FileInput(name, new(name)));
            }

            using var text = new StreamWriter(zip.CreateEntry("pipeline.yaml").Open());
            text.Write(string.Join('\n', Lines(document, output)) + "\n");
        });
    }

    private static IEnumerable<string> Lines(PipelineDocument document, string output) =>
    [
        "# Run `completion run` in this folder, or go on with `completion studio pipeline.yaml`.",
        $"version: {PipelineDocument.Version}",
        .. LineIf(document.Plugins.Count > 0, "plugins:"),
        .. document.Plugins.Select(plugin => $"  - {Yaml.Of(plugin.Path)}"),
        "inputs:",
        .. document.Inputs.Select(input => $"  {Yaml.Of(input.Key)}: {Yaml.Of(((FileInput)input.Value).Path)}"),
        "stages:",
        .. document.Stages.SelectMany(Lines),
        .. LineIf(document.Result != Slots.Image, $"result: {Yaml.Of(document.Result)}"),
        $"output: {output}",
    ];

    private static IEnumerable<string> Lines(StageEntry stage) =>
    [
        $"  - use: {Yaml.Of(stage.Use)}",
        .. LineIf(stage.Id != stage.Use, $"    id: {Yaml.Of(stage.Id)}"),
        .. stage.Settings.Select(setting => $"    {Yaml.Of(setting)}"),
    ];

    private static string[] LineIf(bool isWanted, string line) => isWanted ? [line] : [];
}
