using System.IO.Hashing;
using System.Text;
using Completion.Algorithms.Scenes;

namespace Completion.Database;

/// <summary>The database behind <c>--database FOLDER</c>: a cache, rebuilt if damaged, and in memory if need be.</summary>
internal static class FolderIndex
{
    private const int ProblemsShown = 3;

    public static string CacheFolder => Path.Join(
        Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { } chosen && Path.IsPathRooted(chosen) ? chosen
        : OperatingSystem.IsWindows() ? Special(Environment.SpecialFolder.LocalApplicationData)
        : Path.Join(Special(Environment.SpecialFolder.UserProfile), OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache"),
        "completion",
        "databases");

    public static DatabaseFile Open(string folder, string cacheFolder, IndexProgress progress, Action<string> warn)
    {
        // Versions are in the name, so that two releases do not keep rebuilding each other's index.
        ulong name = XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(Indexer.RequireFolder(folder)));
        string path = Path.Join(cacheFolder, $"{name:x16}-{Schema.Format}-{SceneDescriptor.Version}.db");
        try
        {
            try
            {
                return Refresh(DatabaseFile.OpenOrCreate(path));
            }
            catch (BadInputException)
            {
                File.Delete(path);
                return Refresh(DatabaseFile.OpenOrCreate(path));
            }
        }
        catch (Exception error) when (error is CompletionException or IOException or UnauthorizedAccessException)
        {
            warn($"The index of {folder} cannot be kept in {cacheFolder}, so it is built on every run. "
                + "Set XDG_CACHE_HOME to keep it.");
            return Refresh(DatabaseFile.InMemory(folder));
        }

        DatabaseFile Refresh(DatabaseFile file)
        {
            try
            {
                var indexer = new Indexer(file, progress);
                indexer.Add([folder]);
                indexer.Unreadable.Take(ProblemsShown).ToList().ForEach(problem => warn($"Left out of the database: {problem}"));
                if (indexer.Unreadable.Count > ProblemsShown)
                {
                    warn($"{indexer.Unreadable.Count - ProblemsShown} more files in {folder} cannot be read. "
                        + "`completion db add` lists them.");
                }

                return file;
            }
            catch
            {
                file.Dispose();
                throw;
            }
        }
    }

    private static string Special(Environment.SpecialFolder folder) =>
        Environment.GetFolderPath(folder, Environment.SpecialFolderOption.DoNotVerify);
}
