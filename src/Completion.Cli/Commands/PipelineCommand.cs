using System.CommandLine;
using Completion.Cli.Shells;
using Completion.Engine;
using Completion.Engine.Catalog;
using Completion.Engine.Loading;
using Completion.Pipelines;

namespace Completion.Cli.Commands;

/// <summary>A command that takes a pipeline, and the flags that change it.</summary>
internal abstract class PipelineCommand : Command
{
    private readonly Argument<string> pipeline = new("PIPELINE")
    {
        HelpName = "PIPELINE",
        Description = "A YAML file, or a preset; `completion stages` lists the presets.",
        DefaultValueFactory = _ => "pipeline.yaml",
    };

    private readonly Option<string> image = new("--image")
    {
        HelpName = "FILE",
        Description = "The photo. `run` also takes a folder of photos.",
    };
    private readonly Option<string> mask = new("--mask")
    {
        HelpName = "FILE",
        Description = "What to replace: white on black, or paint on a transparent layer.",
    };
    private readonly Option<string[]> box = new("--box")
    {
        HelpName = "X,Y,W,H",
        Description = "A rectangle to replace, in place of --mask. Repeatable.",
    };
    private readonly Option<bool> invertMask = new("--invert-mask") { Description = "Replace what the mask does not mark." };
    private readonly Option<string> database = Flags.Database();
    private readonly Option<string[]> input = new("--input")
    {
        HelpName = "SLOT=FILE",
        Description = "A file for any other slot. Repeatable.",
    };
    private readonly Option<string[]> set = new("--set")
    {
        HelpName = "ID.OPTION=VALUE",
        Description = "Change an option; ID.use=NAME swaps the stage. Repeatable.",
    };
    private readonly Option<string> until = new("--until") { HelpName = "ID", Description = "Stop after this stage." };
    private readonly PluginOption plugin = new();
    private readonly Option<bool> trust = Flags.Trust();

    protected PipelineCommand(string name, string description)
        : base(name, description)
    {
        pipeline.CompletionSources.Add(_ => Presets.All);
        until.CompletionSources.Add(typing => Suggestions.Ids(typing.ParseResult.GetValue(pipeline)));
        set.CompletionSources.Add(typing => Suggestions.Settings(typing.ParseResult.GetValue(pipeline), typing.WordToComplete));
        Add(pipeline);
        AddOptions(image, mask, box, invertMask, database, input, set, until, plugin, trust);
        SetAction(Execute);
    }

    protected static string? PathIn(ParseResult parsed, Option<string> flag) =>
        parsed.GetValue(flag) is { } typed ? FullPath(typed, flag.Name) : null;

    protected abstract int Execute(ParseResult parsed);

    protected void AddOptions(params Option[] options) => Array.ForEach(options, Add);

    /// <summary>The pipeline, with the flags applied.</summary>
    protected PipelineDocument ReadPipeline(ParseResult parsed)
    {
        PipelineDocument document = Presets.LoadPresetOrFile(parsed.GetRequiredValue(pipeline));
        document = (parsed.GetValue(trust) ? document.TrustingPlugins() : document).WithPlugins(plugin.Requests(parsed));
        foreach (var (slot, source) in Inputs(parsed))
        {
            document = document.WithInput(slot, source);
        }

        foreach (string assignment in parsed.GetValue(set) ?? [])
        {
            document = document.With(assignment, new Location($"--set {assignment}"));
        }

        return document with { Until = parsed.GetValue(until), InvertMask = parsed.GetValue(invertMask) };
    }

    private static string FullPath(string typed, string flag) => Paths.Resolve(typed, Environment.CurrentDirectory, new(flag));

    private IEnumerable<(string Slot, Input Source)> Inputs(ParseResult parsed)
    {
        foreach (Option<string> flag in new[] { image, mask, database })
        {
            if (PathIn(parsed, flag) is { } path)
            {
                yield return (flag.Name[2..], new FileInput(path, new(flag.Name)));
            }
        }

        if (parsed.GetValue(box) is { Length: > 0 } boxes)
        {
            Rect[] parsedBoxes = [.. boxes.Select(text => OptionValues.ParseBox(new Scalar(text, new($"--box {text}"))))];
            yield return parsed.GetValue(mask) is null
                ? (Slots.Mask, new BoxesInput(parsedBoxes, new(box.Name)))
                : throw new BadInputException("--box and --mask both say what to replace. Pass one of them.");
        }

        foreach (string pair in parsed.GetValue(input) ?? [])
        {
            yield return pair.Split('=', 2) is [{ Length: > 0 } slot, var file]
                ? (slot, new FileInput(FullPath(file, $"--input {pair}"), new($"--input {slot}")))
                : throw new BadInputException($"--input {pair}: Write it as SLOT=FILE, such as source=other.jpg.");
        }
    }
}
