using System.CommandLine;
using Completion.Cli.Output;
using Completion.Engine;
using Completion.Files;
using Completion.Pipelines;

namespace Completion.Cli.Commands;

internal sealed class InitCommand : Command
{
    private readonly Argument<string> preset = Flags.Optional("PRESET", "The preset to start from.", "scene");
    private readonly Option<string> output = Flags.Text("--output", "FILE", "The file to write.", "pipeline.yaml");
    private readonly Option<bool> overwrite = Flags.Switch("--overwrite", "Replace the file if it exists.");

    public InitCommand()
        : base("init", "Write a commented pipeline file to start from.")
    {
        preset.CompletionSources.Add(_ => Presets.All);
        Add(preset);
        this.AddAll(output, overwrite);
        SetAction(Execute);
    }

    private void Execute(ParseResult parsed)
    {
        string name = Presets.Require(parsed.GetRequiredValue(preset));
        string path = Paths.Short(Paths.Resolve(parsed.GetRequiredValue(output), output.Name));
        if (Path.Exists(path) && !parsed.GetValue(overwrite))
        {
            throw new BadInputException($"'{path}' already exists. Choose another name with --output, or pass --overwrite to replace it.");
        }

        AtomicFile.WriteText(path, Starter.Text(name));
        Terminal.Say("Name your files under 'inputs:', then run it with `completion run`.");
        Terminal.Print(path);
    }
}
