using System.CommandLine;
using System.Reflection;
using System.Text.Json.Nodes;
using Completion.Cli.Output;
using Completion.Engine;
using Completion.Files;

namespace Completion.Cli.Commands;

/// <summary>Installs the plug-in of the folder <c>Gimp</c>, which is built into the program.</summary>
internal sealed class GimpCommand : Command
{
    /// <summary>GIMP starts the script that has its folder's name.</summary>
    private const string PlugIn = "completion", Script = "completion.py", CommandFile = "command.json";

    private static readonly string[] Scripts = [Script, "pictures.py", "program.py"];

    private readonly Option<string> folder = Flags.Text("--folder", "FOLDER", "GIMP's folder of plug-ins, if it is not the usual one.");

    public GimpCommand()
        : base("gimp", "Put Completion in the Filters menu of GIMP 3, or take it away.")
    {
        Add(ForEachFolder("install", "Install the plug-in, pointing at this program.", Install));
        Add(ForEachFolder("uninstall", "Remove the plug-in.", Uninstall));
    }

    private static void Install(string place)
    {
        void Write(string name, string text) => AtomicFile.WriteText(Path.Join(place, name), text);

        Assembly program = typeof(GimpCommand).Assembly;
        string process = Environment.ProcessPath!;
        bool isHosted = Path.GetFileNameWithoutExtension(process) == "dotnet";
        Write(CommandFile, (isHosted ? new JsonArray(process, program.Location) : new JsonArray(process)).ToJsonString());
        Array.ForEach(Scripts, name => Write(name, program.Text($"gimp/{name}")));
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(Path.Join(place, Script), File.GetUnixFileMode(Path.Join(place, Script)) | UnixFileMode.UserExecute);
        }

        Terminal.Say("Start GIMP again, and look under Filters > Completion.");
        Terminal.Print(place);
    }

    private static void Uninstall(string place)
    {
        if (!File.Exists(Path.Join(place, CommandFile)))
        {
            Terminal.Say($"The plug-in is not installed in '{place}'.");
            return;
        }

        Directory.Delete(place, recursive: true);
        Terminal.Print($"Removed {place}.");
    }

    /// <summary>Each minor version of GIMP has a profile of its own, and copies the last one's when it first starts.</summary>
    private static IEnumerable<string> UsualFolders()
    {
        string profiles = UserFolders.Gimp;
        string[] existing = Directory.Exists(profiles) ? Directory.GetDirectories(profiles, "3.*") : [];
        return existing.DefaultIfEmpty(Path.Join(profiles, "3.0")).Order(StringComparer.Ordinal).Select(one => Path.Join(one, "plug-ins"));
    }

    private Command ForEachFolder(string name, string description, Action<string> act)
    {
        var command = new Command(name, description) { folder };
        command.SetAction(parsed =>
        {
            foreach (string plugIns in parsed.GetPath(folder) is { } chosen ? [chosen] : UsualFolders())
            {
                act(Path.Join(plugIns, PlugIn));
            }
        });
        return command;
    }
}
