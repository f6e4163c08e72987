using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Completion.Cli.Commands.Folders;
using Completion.Cli.Output;
using Completion.Engine;
using Completion.Engine.Catalog;
using Completion.Engine.Loading;
using Completion.Engine.Planning;
using Completion.Files;
using Completion.Pipelines;
using Completion.Studio.Server;

namespace Completion.Cli.Commands;

internal sealed partial class StudioCommand : Command
{
    /// <summary>Windows ends a process five seconds after its console is closed.</summary>
    private static readonly TimeSpan TimeToTidy = TimeSpan.FromSeconds(4);

    /// <summary>Longer than a browser lets a tab in the background sleep.</summary>
    private static readonly TimeSpan LongestAlone = TimeSpan.FromMinutes(5);

    private readonly Argument<string[]> start = new("PHOTO, FOLDER or PIPELINE")
    {
        Description = "Photos, a folder of photos, a YAML file or a preset to open.",
    };

    private readonly Option<string> database = Flags.Database();
    private readonly Option<string> model = Flags.Text("--model", "FILE", "An inpainting network, as an ONNX file.");
    private readonly Option<int?> port = Flags.Number("--port", 0, 65535, "The port on 127.0.0.1. [default: 0, any free one]");
    private readonly Option<bool> noOpen = Flags.Switch("--no-open", "Print the address, but open no browser.");
    private readonly PluginOption plugin = new();
    private readonly Option<bool> trust = Flags.Trust();

    /// <summary>Whether nobody could press Ctrl-C, since the desktop or another program has started the studio.</summary>
    private bool isWithoutTerminal;

    public StudioCommand()
        : base("studio", "Remove things, clean dust, clone and extend in a local web page.")
    {
        Add(start);
        this.AddAll(database, model, port, noOpen, plugin, trust);
        SetAction(Execute);
    }

    /// <summary>Whether a command line that names no command is meant for the studio: a double click, or photos and folders.</summary>
    public bool Takes(string[] arguments, Command root)
    {
        bool IsPhotoOrFolder(string word) => root.Subcommands.All(command => command.Name != word) && Presets.Find(word) is null
            && !word.StartsWith('-') && (PhotoReader.HasPhotoExtension(word) || Directory.Exists(word));

        bool IsUnderstood(string word) =>
            !word.StartsWith("--", StringComparison.Ordinal) || Options.Concat(root.Options).Any(flag => flag.Name == word.Split('=')[0]);

        bool takes = arguments is [] ? Desktop.HasStartedUs() : IsPhotoOrFolder(arguments[0]) && arguments.All(IsUnderstood);
        isWithoutTerminal = takes && Console.IsInputRedirected;
        return takes;
    }

    /// <summary>The photos that a path names; none if it names a pipeline. A preset's name means the preset, as it does to `run`.</summary>
    private static IReadOnlyList<string> PhotosIn(string typed)
    {
        string path = Paths.Resolve(typed, typed);
        if (Presets.Find(typed) is null && Directory.Exists(path))
        {
            return new PhotoFolder(path, mask: null).Photos is { Count: > 0 } photos
                ? [.. photos.OrderBy(InNaturalOrder, StringComparer.OrdinalIgnoreCase)]
                : throw new BadInputException($"The folder '{typed}' holds no photos. Name one that does.");
        }

        bool isPipeline = Presets.Find(typed) is not null || Path.GetExtension(path).ToLowerInvariant() is ".yaml" or ".yml";
        if (isPipeline || !(Path.Exists(path) || PhotoReader.HasPhotoExtension(path)))
        {
            return [];
        }

        // A file that is no photo should be refused here, not in the page.
        PhotoReader.ReadSize(Paths.Short(path));
        return [path];
    }

    private static IReadOnlyList<string> RequirePhotos(string typed) => PhotosIn(typed) is { Count: > 0 } photos ? photos
        : throw new BadInputException($"'{typed}' is no photo or folder. Name a pipeline by itself.");

    /// <summary>Pads a name's numbers, so that m2 comes before m10, and drops its ending, so that it comes before m2-completed.</summary>
    private static string InNaturalOrder(string path) =>
        Digits().Replace(Path.GetFileNameWithoutExtension(path), number => number.Value.PadLeft(20, '0'));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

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

    private static PipelineDocument WithNamed(PipelineDocument document, string slot, string? path, string cure) =>
        path is null ? document
        : Path.Exists(path) ? document.WithInput(slot, new FileInput(path, new($"--{slot}")))
        : throw new BadInputException($"The {slot} '{Paths.Short(path)}' does not exist. {cure}");

    /// <summary>Returns once the studio has been told to close, and has removed its copies of the photos.</summary>
    private void Serve(Func<StudioServer> create, bool opensBrowser)
    {
        // Windows reports a closing console as SIGHUP, and ends the process as soon as the handler returns. So the handler waits.
        var (stop, closed) = (CancellationTokenSource.CreateLinkedTokenSource(Interruption.Token), new TaskCompletionSource());
        void Close(PosixSignalContext signal)
        {
            signal.Cancel = true;
            _ = stop.CancelAsync();
            closed.Task.Wait(TimeToTidy);
        }

        using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Close);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Close);
        using (StudioServer studio = create())
        {
            string address = studio.Start();
            Terminal.Print(address);
            Terminal.Say("The studio is open at this address. Press Ctrl-C to close it.");
            if (opensBrowser)
            {
                Browse(address);
            }

            void CloseIfForgotten(object? state)
            {
                if (isWithoutTerminal && studio.TimeAlone > LongestAlone)
                {
                    _ = stop.CancelAsync();
                }
            }

            using var watch = new Timer(CloseIfForgotten, null, LongestAlone, LongestAlone / 5);
            studio.Wait(stop.Token);
        }

        closed.SetResult();
    }

    private int Execute(ParseResult parsed)
    {
        string[] typed = parsed.GetValue(start) ?? [];
        IReadOnlyList<string> photos = typed is [var only] ? PhotosIn(only) : [.. typed.SelectMany(RequirePhotos)];
        PipelineDocument named = typed is [var pipeline] && photos is [] ? Presets.LoadPresetOrFile(pipeline) : new("", []);
        string? shots = parsed.GetPath(database) ?? (photos.Count > 1 ? Path.GetDirectoryName(photos[0]) : null);
        named = Nesting.Flatten(plugin.AddTo(named, parsed, parsed.GetValue(trust)), BuiltIn.Catalog);
        if (named.Problems.Count > 0)
        {
            throw new PipelineException(named.Problems);
        }

        named = WithNamed(named, Slots.Image, photos is [var first, ..] ? first : null, "Check its link.");
        named = WithNamed(named, Slots.Database, shots, "Name its file, or a folder of photos.");
        named = WithNamed(named, Slots.Model, parsed.GetPath(model), "Name an ONNX file.");
        photos = photos is [] && named.Inputs.GetValueOrDefault(Slots.Image) is FileInput photo ? [photo.Path] : photos;

        // A misspelt stage or option has no field in the page to be mended in.
        StageCatalog catalog = Planner.WithPlugins(named, BuiltIn.Catalog);
        foreach (StageEntry stage in named.Stages)
        {
            Planner.Bind(stage, catalog);
        }

        Serve(() => new StudioServer(catalog, named, photos, parsed.GetValue(port) ?? 0), opensBrowser: !parsed.GetValue(noOpen));
        return Interruption.Token.IsCancellationRequested ? ExitCode.Interrupted : ExitCode.Done;
    }
}
