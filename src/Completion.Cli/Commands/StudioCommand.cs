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
    private readonly Option<bool> noOpen = new("--no-open") { Description = "Print the address, but open no browser." };
    private readonly PluginOption plugin = new();
    private readonly Option<bool> trust = Flags.Trust();

    public StudioCommand()
        : base("studio", "Paint a mask, try stages and choose a result in a local web page.")
    {
        Add(start);
        Add(database);
        Add(port);
        Add(noOpen);
        Add(plugin);
        Add(trust);
        SetAction(parsed => Execute(parsed));
    }

    private static PipelineDocument Open(string? typed)
    {
        var empty = new PipelineDocument("", []);
        if (typed is null)
        {
            return empty;
        }

        var at = new Location(typed);
        string path = Paths.Resolve(typed, Environment.CurrentDirectory, at);
        if (Path.GetExtension(path).ToLowerInvariant() is not (".yaml" or ".yml") && Presets.Find(typed) is null
            && (Path.Exists(path) || PhotoReader.HasPhotoExtension(path)))
        {
            PhotoReader.ReadSize(Paths.Short(path));
            return empty.WithInput(Slots.Image, new FileInput(path, at));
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
        PipelineDocument named = Open(parsed.GetValue(start));
        named = (parsed.GetValue(trust) ? named.TrustingPlugins() : named).WithPlugins(plugin.Requests(parsed));
        if (parsed.GetValue(database) is { } typed)
        {
            string path = Paths.Resolve(typed, Environment.CurrentDirectory, new(database.Name));
            named = Path.Exists(path)
                ? named.WithInput(Slots.Database, new FileInput(path, new(database.Name)))
                : throw new BadInputException($"The database '{typed}' does not exist. Name its file, or a folder of photos.");
        }

        // A misspelt stage or option has no field in the page to be mended in.
        StageCatalog catalog = Planner.WithPlugins(named, BuiltIn.Catalog);
        named.Stages.ToList().ForEach(stage => Planner.Bind(stage, catalog));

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
