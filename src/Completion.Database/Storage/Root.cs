namespace Completion.Database;

/// <summary>A folder that was added, at the place where it is now.</summary>
internal sealed record Root(long Id, string Folder)
{
    /// <summary>An unplugged drive leaves no folder, or an empty one to mount it on.</summary>
    public bool IsOnline => HasEntries(Folder);

    public static List<Root> All(DatabaseFile file) => file.Query("SELECT id, path, relative_path FROM roots ORDER BY id", row =>
    {
        string stored = row.GetString(1), beside = Path.GetFullPath(row.GetString(2), file.Folder);
        return new Root(row.GetInt64(0), !HasEntries(stored) && HasEntries(beside) ? beside : stored);
    });

    /// <summary>Records a folder: as the new place of <paramref name="known"/>, or else as a root of its own.</summary>
    public static Root Register(DatabaseFile file, string folder, Root? known)
    {
        const string Find = "SELECT id FROM roots WHERE path = $1 AND relative_path = $2";
        string relative = Path.GetRelativePath(file.Folder, folder).Replace(Path.DirectorySeparatorChar, '/');
        if (file.Query(Find, row => row.GetInt64(0), folder, relative) is [])
        {
            file.Write(() => file.Execute(
                known is null
                    ? "INSERT INTO roots (path, relative_path) VALUES ($1, $2) ON CONFLICT DO UPDATE SET relative_path = $2"
                    : "UPDATE OR IGNORE roots SET path = $1, relative_path = $2 WHERE id = $3",
                folder, relative, known?.Id ?? 0));
        }

        return new Root(file.Number("SELECT id FROM roots WHERE path = $1", folder), folder);
    }

    public string Locate(string path) => Locate(Folder, path);

    /// <summary>The full path of a stored one, which has forward slashes.</summary>
    public static string Locate(string folder, string path) => Path.Join(folder, path.Replace('/', Path.DirectorySeparatorChar));

    private static bool HasEntries(string folder) =>
        Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder, "*", new EnumerationOptions()).Any();
}
