using Completion.Files;

namespace Completion.Engine.Reporting;

/// <summary>
/// The folder that a run leaves its work in. It may hold a user's files too, so each file is entered in a list before it is
/// written, and only listed files are ever replaced or removed.
/// </summary>
internal sealed class WorkFolder
{
    public const string ReportName = "report.html";

    private const string ListName = ".completion-files";

    private static readonly Cure Elsewhere = new Cure.ChangeWorkFolder();

    private readonly HashSet<string> own = [];

    /// <summary>Checks that the folder can be used, and changes nothing yet. The caller holds its <see cref="FolderLock"/>.</summary>
    public WorkFolder(string root, IEnumerable<string> inputFiles)
    {
        Root = root;
        if (File.Exists(PathOf(ListName)))
        {
            Guard(() => own.UnionWith(File.ReadLines(PathOf(ListName)).Where(IsInside)));
        }

        if (inputFiles.FirstOrDefault(IsOwn) is { } used)
        {
            throw new BadInputException(
                $"The input '{Paths.Short(used)}' would be cleared with the work folder. Copy it elsewhere, or {Elsewhere}.");
        }

        RefuseIfForeign(ReportName);
    }

    public string Root { get; }

    public string PathOf(string name) => Path.Combine(Root, name);

    /// <summary>Makes the folder, or removes from it what earlier runs wrote.</summary>
    public void Clear() => Guard(() =>
    {
        Directory.CreateDirectory(Root);
        foreach (string name in own.Where(name => File.Exists(PathOf(name))))
        {
            File.Delete(PathOf(name));
        }

        foreach (string folder in own.Select(Path.GetDirectoryName).Where(name => name is { Length: > 0 }).Distinct().Select(PathOf!))
        {
            if (Directory.Exists(folder) && !Directory.EnumerateFileSystemEntries(folder).Any())
            {
                Directory.Delete(folder);
            }
        }

        own.Clear();
        File.Delete(PathOf(ListName));
    });

    /// <summary>Enters a file in the list, and returns the path to write it to.</summary>
    public string Claim(string name)
    {
        Guard(() => Enter(name));
        return PathOf(name);
    }

    public void Write(string name, string text) => AtomicFile.WriteText(Claim(name), text);

    private void Enter(string name)
    {
        if (!IsInside(name))
        {
            throw new IOException($"'{name}' leads out of it.");
        }

        lock (own)
        {
            RefuseIfForeign(name);
            if (own.Add(name))
            {
                File.AppendAllLines(PathOf(ListName), [name]);
            }
        }

        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
    }

    private bool IsOwn(string path) =>
        own.Any(name => Path.GetFileName(name) == Path.GetFileName(path) && FileIdentity.AreSame(PathOf(name), path));

    /// <summary>A name that we could have written: at most one folder down, and not through a link.</summary>
    private bool IsInside(string name) =>
        name.Split('/') is { Length: 1 or 2 } parts
        && parts.All(part => part.Length > 0 && part[0] != '.' && part.All(letter => char.IsLetterOrDigit(letter) || letter is '-' or '.'))
        && (parts.Length == 1 || new DirectoryInfo(PathOf(parts[0])).LinkTarget is null);

    private void RefuseIfForeign(string name)
    {
        if (!own.Contains(name) && Path.Exists(PathOf(name)))
        {
            throw new BadInputException(
                $"'{Paths.Short(PathOf(name))}' is in the way, and Completion did not write it. Move it, or {Elsewhere}.");
        }
    }

    private void Guard(Action touch)
    {
        try
        {
            touch();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new CompletionException(
                $"The work folder '{Paths.Short(Root)}' cannot be written: {error.Message} {Elsewhere.Capitalized}.", error);
        }
    }
}
