using System.Text;

namespace Completion.Files;

/// <summary>Writes a file whole or not at all: a failure or a kill leaves what was there before.</summary>
internal static class AtomicFile
{
    /// <summary>
    /// A virus scanner or an indexer holds a new file for a moment, and Windows cannot rename it meanwhile. These take 1.3 s.
    /// </summary>
    private const int RetriesOnWindows = 7, FirstPauseMilliseconds = 10;

    /// <summary>Writes a file. One that <paramref name="isSynced"/> takes its name only once the disk or the share has stored it.</summary>
    public static void Write(string path, Action<Stream> write, bool isSynced = false) => WithDraft(path, draft =>
    {
        using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
        {
            if (!OperatingSystem.IsWindows() && File.Exists(path))
            {
                File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(path));
            }

            write(stream);
            if (isSynced)
            {
                stream.Flush();
                Disk.Sync(stream.SafeFileHandle);
            }
        }

        Retry(() => File.Move(draft, path, overwrite: true), OperatingSystem.IsWindows() ? RetriesOnWindows : 0);
    });

    public static void WriteText(string path, string text) => Write(path, file => file.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>Fails as <see cref="Write"/> would, and leaves nothing but the file's folder.</summary>
    public static void CheckWritable(string path) => WithDraft(path, draft => File.WriteAllBytes(draft, [0]));

    /// <summary>Tries again after a refusal, with a pause that doubles.</summary>
    public static void Retry(Action attempt, int retries)
    {
        for (int failures = 0; ; failures++)
        {
            try
            {
                attempt();
                return;
            }
            catch (Exception error) when (failures < retries && error is IOException or UnauthorizedAccessException)
            {
                Thread.Sleep(FirstPauseMilliseconds << failures);
            }
        }
    }

    private static void WithDraft(string path, Action<string> use)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? path;
        string draft = Path.Combine(folder, $".completion-{Random.Shared.NextInt64():x16}.tmp");
        try
        {
            Directory.CreateDirectory(folder);
            RequireReplaceable(path);
            use(draft);
        }
        catch (UnauthorizedAccessException error)
        {
            throw new CompletionException($"Cannot write {path}: permission denied. Choose another place.", error);
        }
        catch (IOException error)
        {
            string cause = error.Message.Replace($" : '{draft}'", "").Replace(draft, path).TrimEnd('.');
            throw new CompletionException($"Cannot write {path}: {cause}. Check the folder and its free space.", error);
        }
        catch (ArgumentOutOfRangeException error) when (error.Message.Contains("file length"))
        {
            // This is how .NET reports a file past a quota, or past what the file system holds.
            throw new CompletionException($"Cannot write {path}: no file there may be so large. Choose another place.", error);
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    private static void RequireReplaceable(string path)
    {
        // Unlike Exists, Attributes throws for a name that the file system cannot hold. It is -1 for a missing file.
        FileAttributes attributes = new FileInfo(path).Attributes;
        if ((int)attributes != -1 && (attributes & (FileAttributes.Directory | FileAttributes.ReadOnly)) != 0)
        {
            string state = attributes.HasFlag(FileAttributes.Directory) ? "a folder" : "read-only";
            throw new CompletionException($"Cannot write {path}: it is {state}. Choose another name.");
        }
    }
}
