using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using Completion.Cli.Output;
using Completion.Engine;
using Completion.Engine.Catalog;
using Completion.Engine.Loading;
using Completion.Engine.Planning;
using Completion.Files;
using Completion.Pipelines;
using Completion.Studio;

namespace Completion.Cli.Commands;

internal sealed class StudioCommand : Command
{
    private readonly Argument<string?> start = new("PHOTO or PIPELINE")
    {
        Description = "A photo, a YAML file or a preset to open.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string> database = Flags.Database();
    private readonly Option<int?> port = Flags.Number("--port", 0, 65535, "The port on 127.0.0.1. [default: 0, any free one]");
    private readonly Option<bool> noOpen = Flags.Switch("--no-open", "Print the address, but open no browser.");
    private readonly PluginOption plugin = new();
    private readonly Option<bool> trust = Flags.Trust();

    public StudioCommand()
        : base("studio", "Paint a mask, try stages and choose a result in a local web page.")
    {
        Add(start);
        this.AddAll(database, port, noOpen, plugin, trust);
        SetAction(Execute);
    }

    private static PipelineDocument Open(string? typed)
    {
        var empty = new PipelineDocument("", []);
        if (typed is null)
        {
            return empty;
        }

        string path = Paths.Resolve(typed, typed);
        bool isPipeline = Presets.Find(typed) is not null || Path.GetExtension(path).ToLowerInvariant() is ".yaml" or ".yml";
        if (!isPipeline && (Path.Exists(path) || PhotoReader.HasPhotoExtension(path)))
        {
            // A file that is no photo should be refused here, not in the page.
            PhotoReader.ReadSize(Paths.Short(path));
            return empty.WithInput(Slots.Image, new FileInput(path, new(typed)));
        }

        PipelineDocument document = Presets.LoadPresetOrFile(typed);
        return document.Problems.Count == 0 ? document : throw new PipelineException(document.Problems);
    }

    private static void Browse(string address)
    {
        try
        {
            Process.Start(new ProcessStartInfo(address) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            Terminal.Say("No browser could be started.");
        }
    }

    private int Execute(ParseResult parsed)
    {
        PipelineDocument named = plugin.AddTo(Open(parsed.GetValue(start)), parsed, parsed.GetValue(trust));
        if (parsed.GetPath(database) is { } path)
        {
            named = Path.Exists(path)
                ? named.WithInput(Slots.Database, new FileInput(path, new(database.Name)))
                : throw new BadInputException($"The database '{Paths.Short(path)}' does not exist. Name its file, or a folder of photos.");
        }

        // A misspelt stage or option has no field in the page to be mended in.
        StageCatalog catalog = Planner.WithPlugins(named, BuiltIn.Catalog);
        foreach (StageEntry stage in named.Stages)
        {
            Planner.Bind(stage, catalog);
        }

        // When its terminal closes, the studio must still remove its copies of the photos.
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(Interruption.Token);
        using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, signal =>
        {
            signal.Cancel = true;
            stop.Cancel();
        });
        using var studio = new StudioServer(catalog, named, parsed.GetValue(port) ?? 0);
        string address = studio.Start();
        Terminal.Print(address);
        Terminal.Say("The studio is open at this address. Press Ctrl-C to close it.");
        if (!parsed.GetValue(noOpen))
        {
            Browse(address);
        }

        studio.Wait(stop.Token);
        return Interruption.Token.IsCancellationRequested ? ExitCode.Interrupted : ExitCode.Done;
    }
}
