using System.IO.Enumeration;

namespace Completion.Database.Indexing;

/// <summary>
/// The files and folders that are left out under a root. A pattern is a name, or names with slashes between, where * and ? stand for
/// any letters and case does not count. It matches at any depth, unless a leading slash ties it to the root.
/// After two slashes comes no pattern but a path from the root, which matches letter for letter.
/// </summary>
internal sealed class Exclusions(IEnumerable<string> patterns)
{
    /// <summary>Places that hold previews, or photos that their owner deleted; and files that are no true photos.</summary>
    private static readonly string[] Always =
    [
        // Hidden, on every system. This takes in macOS's ._ files and the Trash.
        ".*",

        // Synology, QNAP, Buffalo and AFP shares.
        "@eaDir", "#recycle", "#snapshot", "@Recycle", "@Recently-Snapshot", "@__thumb", "trashbox", "Network Trash Folder",

        // Windows, Linux, and archives from macOS.
        "$RECYCLE.BIN", "RECYCLER", "System Volume Information", "lost+found", "__MACOSX",

        // Lightroom, Capture One, Photos, iPhoto and Aperture.
        "*.lrdata", "CaptureOne/Cache", "*.cocatalog/Cache", "*.photoslibrary/resources", "*.photoslibrary/private",
        "*.photoslibrary/scopes", "*.photo*library/Thumbnails", "*.photo*library/Previews",
        "*.aplibrary/Thumbnails", "*.aplibrary/Previews",

        // What the studio saves beside a photo. It would pass for another shot, and change the fills that were made before it.
        "*-completed.*", "*-completed-?.*", "*-completed-??.*",
    ];

    private readonly string[][] rules = [.. Always.Concat(patterns).Select(pattern => pattern.Split('/'))];

    /// <summary>What is stored to leave out one folder, given the way to it from the root.</summary>
    public static string Exactly(string way) => "//" + way;

    public static string AsTyped(string stored) => stored is ['/', '/', ..] ? stored[1..] : stored;

    /// <summary>A pattern as it is stored for a folder, from what was typed. A path that leads into the folder is tied to it.</summary>
    public static string Normalize(string typed, string folder)
    {
        string pattern = typed.Replace('\\', '/').TrimEnd('/');
        pattern = pattern.EndsWith("/**", StringComparison.Ordinal) ? pattern[..^3] : pattern;
        pattern = pattern.StartsWith("**/", StringComparison.Ordinal) ? pattern[3..] : pattern;
        if (string.IsNullOrWhiteSpace(pattern))
        {
            throw new BadInputException($"'{typed}' is no pattern to exclude. Give a name, such as Screenshots or '*.png'.");
        }

        string way = Path.GetRelativePath(folder, Path.GetFullPath(pattern)).Replace('\\', '/');
        bool leadsInside = pattern.Contains('/', StringComparison.Ordinal) && !way.StartsWith('.') && !Path.IsPathRooted(way);

        // From within the folder every path leads into it, but "a/b" should mean what it means anywhere else.
        return leadsInside && way != pattern ? "/" + way : pattern;
    }

    /// <summary>Whether a file or folder is left out itself. The path is from the root, with forward slashes.</summary>
    public bool Matches(string path) => Matches(path.Split('/'));

    /// <summary>Whether a file or folder is left out, or one of the folders above it.</summary>
    public bool Covers(string path)
    {
        string[] names = path.Split('/');
        return Enumerable.Range(1, names.Length).Any(count => Matches(names[..count]));
    }

    private bool Matches(string[] names) => rules.Any(rule => rule switch
    {
        ["", "", .. var path] => names.SequenceEqual(path),
        ["", .. var tied] => names.Length == tied.Length && EndIn(names, tied),
        _ => names.Length >= rule.Length && EndIn(names, rule),
    });

    private static bool EndIn(ReadOnlySpan<string> names, ReadOnlySpan<string> rule) =>
        rule is [] || (FileSystemName.MatchesSimpleExpression(rule[^1], names[^1]) && EndIn(names[..^1], rule[..^1]));
}
