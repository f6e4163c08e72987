namespace Completion.Engine.Reporting;

/// <summary>
/// The folder that a run leaves its work in. It may hold a user's files too, so each file is entered in a list before it is
/// written, and only listed files are ever replaced or removed.
/// </summary>
internal sealed class WorkFolder
{
    public const string ReportName = "report.html";

    private const string ListName = ".completion-files";

    private readonly HashSet<string> own;

    /// <summary>Checks that the folder can be used, and changes nothing in it yet.</summary>
    public WorkFolder(string root, IEnumerable<string> inputFiles)
    {
        Root = root;
        own = Guard(() =>
        {
            Directory.CreateDirectory(root);
            return File.Exists(PathOf(ListName)) ? File.ReadLines(PathOf(ListName)).Where(IsInside).ToHashSet() : [];
        });
        if (inputFiles.FirstOrDefault(input =>
            own.Any(name => Path.GetFileName(input) == Path.GetFileName(name) && Paths.AreSame(input, PathOf(name)))) is { } used)
        {
            throw new BadInputException(
                $"The input '{Paths.Short(used)}' would be cleared with the work folder. Copy it elsewhere, or choose another --work.");
        }

        RefuseIfForeign(ReportName);
    }

    public string Root { get; }

    public string PathOf(string name) => Path.Combine(Root, name);

    /// <summary>Removes what earlier runs wrote.</summary>
    public void Clear() => Guard(() =>
    {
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
        return true;
    });

    /// <summary>Enters a file in the list, and returns the path to write it to.</summary>
    public string Claim(string name) => Guard(() =>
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
        return PathOf(name);
    });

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
                $"'{Paths.Short(PathOf(name))}' is in the way, and Completion did not write it. Move it, or choose another --work.");
        }
    }

    private T Guard<T>(Func<T> touch)
    {
        try
        {
            return touch();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new CompletionException(
                $"The work folder '{Paths.Short(Root)}' cannot be written: {error.Message} Choose another --work.", error);
        }
    }
}
