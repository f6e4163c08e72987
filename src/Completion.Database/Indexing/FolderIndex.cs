using System.IO.Hashing;
using System.Text;
using Completion.Algorithms.Scenes;

namespace Completion.Database;

/// <summary>The database behind <c>--database FOLDER</c>: a cache, rebuilt if damaged, and in memory if need be.</summary>
internal static class FolderIndex
{
    private const int ProblemsShown = 3;

    public static string CacheFolder => Path.Join(UserCache(), "completion", "databases");

    public static DatabaseFile Open(string folder, string cacheFolder, IndexProgress progress, Action<string> warn)
    {
        // Versions are in the name, so that two releases do not keep rebuilding each other's index.
        ulong name = XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(Indexer.RequireFolder(folder)));
        string path = Path.Join(cacheFolder, $"{name:x16}-{Schema.Format}-{SceneDescriptor.Version}.db");
        DatabaseFile Refreshed(DatabaseFile file) => Refresh(file, folder, progress, warn);
        try
        {
            try
            {
                return Refreshed(DatabaseFile.OpenOrCreate(path));
            }
            catch (BadInputException)
            {
                File.Delete(path);
                return Refreshed(DatabaseFile.OpenOrCreate(path));
            }
        }
        catch (Exception error) when (error is CompletionException or IOException or UnauthorizedAccessException)
        {
            warn($"The index of {folder} cannot be kept in {cacheFolder}, so it is built on every run. Set XDG_CACHE_HOME to keep it.");
            return Refreshed(DatabaseFile.InMemory(folder));
        }
    }

    /// <summary>Returns the file up to date, or closes it and throws.</summary>
    private static DatabaseFile Refresh(DatabaseFile file, string folder, IndexProgress progress, Action<string> warn)
    {
        try
        {
            // A cache shows the folder as it is now, so it remembers no drives.
            var indexer = new Indexer(file, progress) { MountPoints = [] };
            indexer.Add([folder]);
            foreach (string problem in indexer.Unreadable.Take(ProblemsShown))
            {
                warn($"Left out of the database: {problem}");
            }

            if (indexer.Unreadable.Count - ProblemsShown is > 0 and int more)
            {
                warn($"{more} more files in {folder} cannot be read. `completion db add` lists them.");
            }

            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private static string UserCache()
    {
        static string Special(Environment.SpecialFolder folder) =>
            Environment.GetFolderPath(folder, Environment.SpecialFolderOption.DoNotVerify);

        return Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { } chosen && Path.IsPathRooted(chosen) ? chosen
            : OperatingSystem.IsWindows() ? Special(Environment.SpecialFolder.LocalApplicationData)
            : Path.Join(Special(Environment.SpecialFolder.UserProfile), OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache");
    }
}
