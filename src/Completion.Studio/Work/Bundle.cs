using System.IO.Compression;
using Completion.Engine;
using Completion.Engine.Loading;
using Completion.Files;

namespace Completion.Studio.Work;

/// <summary>A pipeline file with its photos and masks in a ZIP, from which `completion run` makes the same bytes as the page.</summary>
internal sealed class Bundle(Shelf shelf, Drafts drafts)
{
    /// <summary><paramref name="output"/> gives the format that the pipeline writes, by its ending.</summary>
    public Stream Pack(Draft draft, string output)
    {
        PipelineDocument document = drafts.Plan(draft).Document;
        string ending = PhotoFormat.ToWrite(output).Endings[0];

        // A slot's name may hold anything, so only its letters go into a file's name.
        var files = draft.Files.ToDictionary(
            file => Names.Canonical(file.Key),
            file => (Path: shelf.FileOf(file.Value), Name: string.Concat(file.Key.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '-'))
                + Path.GetExtension(shelf.FileOf(file.Value))));
        return shelf.Temporary("zip", path =>
        {
            using ZipArchive zip = ZipFile.Open(path, ZipArchiveMode.Create);
            foreach (var file in files.Values)
            {
                zip.CreateEntryFromFile(file.Path, file.Name, CompressionLevel.NoCompression);
            }

            using var text = new StreamWriter(zip.CreateEntry("pipeline.yaml").Open());
            text.Write(string.Join('\n', Lines(document, slot => files[slot].Name, $"completed{ending}")) + "\n");
        });
    }

    private static IEnumerable<string> Lines(PipelineDocument document, Func<string, string> fileOf, string output) =>
    [
        "# Run `completion run` in this folder, or go on with `completion studio pipeline.yaml`.",
        $"version: {PipelineDocument.Version}",
        .. document.Plugins.Count == 0 ? [] : document.Plugins.Select(plugin => $"  - {Drafts.Yaml(plugin.Path)}").Prepend("plugins:"),
        "inputs:",
        .. document.Inputs.Select(input => $"  {Drafts.Yaml(input.Key)}: {Drafts.Yaml((input.Value as FileInput)?.Path ?? fileOf(input.Key))}"),
        "stages:",
        .. document.Stages.SelectMany(Lines),
        .. document.Result == Slots.Image ? [] : new[] { $"result: {Drafts.Yaml(document.Result)}" },
        $"output: {output}",
    ];

    private static IEnumerable<string> Lines(StageEntry stage) =>
    [
        $"  - use: {Drafts.Yaml(stage.Use)}",
        .. stage.Id == stage.Use ? [] : new[] { $"    id: {Drafts.Yaml(stage.Id)}" },
        .. stage.Settings.Select(setting => $"    {Drafts.Yaml(setting.Name)}: {Drafts.Yaml(setting.Value)}"),
    ];
}
