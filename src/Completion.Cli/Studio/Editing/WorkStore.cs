using System.Text.Json;
using Completion.Files;
using Completion.Studio.Drafting;
using Completion.Studio.Running;
using Completion.Studio.Storage;

namespace Completion.Studio.Editing;

/// <summary>A work as its file has it.</summary>
/// <param name="Version">Of the format.</param>
/// <param name="Edits">In order.</param>
/// <param name="Drafts">How each version that an edit was run on is made, by its id.</param>
/// <param name="Saved">The version that was last saved.</param>
/// <param name="IsUnsaved">Whether the edits now make another.</param>
internal sealed record StoredWork(int Version, Edit[] Edits, Dictionary<string, Draft> Drafts, string? Saved, bool IsUnsaved);

/// <summary>
/// Keeps works from one studio to the next. Each has a folder, named after its photo's id and length, with the edits in work.json,
/// copies of the other photos that they use, and their layers. Only the layers can be made again.
/// </summary>
internal sealed class WorkStore(string root, Shelf shelf, Outcomes outcomes)
{
    private const int Version = 1;
    private const string WorkFile = "work.json", LayerEnding = ".layer";

    /// <summary>The date of each work's file as this studio last saw it.</summary>
    private readonly Dictionary<string, DateTime> dates = [];

    /// <summary>The lengths of the photos that have a stored work.</summary>
    public HashSet<long> Lengths() =>
        [.. Folders().Select(folder => long.TryParse(folder.Name.Split('-')[^1], out long length) ? length : 0)];

    /// <summary>Whether a photo's stored work is unsaved; null if it has none that can be read.</summary>
    public bool? IsUnsaved(string photo) => Folders($"{photo}-*").Select(folder => TryRead(folder.FullName)?.IsUnsaved).FirstOrDefault();

    /// <summary>Null unless there is a work that this studio has not seen, from an earlier studio or one that runs beside it.</summary>
    public StoredWork? ReadNews(string photo)
    {
        string folder = FolderOf(photo), file = Path.Join(folder, WorkFile);
        DateTime date = File.GetLastWriteTimeUtc(file);
        if (!File.Exists(file) || dates.GetValueOrDefault(photo) == date)
        {
            return null;
        }

        StoredWork stored = TryRead(folder) ?? throw new BadInputException(
            $"The edits in {file} are damaged, or from a newer Completion. New edits are not kept until you discard them.");
        foreach (var (id, draft) in stored.Drafts)
        {
            outcomes.Define(id, draft);
        }

        foreach (string path in Directory.GetFiles(folder).Where(path => path != file && !Path.GetFileName(path).StartsWith('.')))
        {
            if (Path.GetExtension(path) == LayerEnding)
            {
                outcomes.Layers.Restore(Path.GetFileNameWithoutExtension(path), path);
            }
            else
            {
                shelf.Restore(path);
            }
        }

        dates[photo] = date;
        return stored;
    }

    /// <summary>Makes a work's folder hold what the work needs, and nothing else. The file that names the others is written last.</summary>
    public void Write(Work work)
    {
        if (work.Edits is [])
        {
            Delete(work.Photo);
            return;
        }

        string folder = FolderOf(work.Photo), file = Path.Join(folder, WorkFile);
        if (!OperatingSystem.IsWindows())
        {
            // It holds parts of photos, so it is the user's alone. On Windows the profile is private already.
            Directory.CreateDirectory(root, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        }

        Dictionary<string, Draft> drafts = [];
        HashSet<string> ids = [], paths = [file];
        foreach (Edit edit in work.Edits)
        {
            Gather([.. edit.Draft.Files.Values, .. edit.Keeps], ids, drafts);
        }

        foreach (string run in drafts.Keys.Union(work.Edits.Select(edit => edit.Draft.Hash())))
        {
            paths.Add(Path.Join(folder, run + LayerEnding));
            outcomes.Layers.Store(run, Path.Join(folder, run + LayerEnding));
        }

        foreach (string id in ids.Where(id => id != work.Photo && shelf.Holds(id)))
        {
            string copy = Path.Join(folder, Path.GetFileName(shelf.FileOf(id)));
            if (paths.Add(copy) && !File.Exists(copy))
            {
                AtomicFile.Write(copy, stream => stream.Write(File.ReadAllBytes(shelf.FileOf(id))), isSynced: true);
            }
        }

        var stored = new StoredWork(Version, work.Edits, drafts, work.Saved, work.IsUnsaved);
        AtomicFile.Write(file, stream => JsonSerializer.Serialize(stream, stored, Json.Strict), isSynced: true);
        dates[work.Photo] = File.GetLastWriteTimeUtc(file);
        Directory.GetFiles(folder).Except(paths).ToList().ForEach(File.Delete);
    }

    public void Delete(string photo)
    {
        if (Directory.Exists(FolderOf(photo)))
        {
            Directory.Delete(FolderOf(photo), recursive: true);
        }
    }

    /// <summary>Drops saved works, the oldest first, until the rest fit. Returns whether they do. Unsaved work always stays.</summary>
    public bool Trim(long limit)
    {
        var sizes = Folders().OrderBy(folder => folder.LastWriteTimeUtc)
            .Select(folder => (Folder: folder, Bytes: folder.EnumerateFiles().Sum(file => file.Length))).ToList();
        long total = sizes.Sum(work => work.Bytes);
        foreach (var (folder, bytes) in sizes)
        {
            if (total > limit && TryRead(folder.FullName) is { IsUnsaved: false })
            {
                folder.Delete(recursive: true);
                total -= bytes;
            }
        }

        return total <= limit;
    }

    private static StoredWork? TryRead(string folder)
    {
        try
        {
            using FileStream file = File.OpenRead(Path.Join(folder, WorkFile));
            return JsonSerializer.Deserialize<StoredWork>(file, Json.Strict) is { Version: Version } stored
                && !new Revision(stored.Edits, []).HoldsNull && stored.Drafts.Values.All(draft => draft?.HoldsNull == false)
                    ? stored
                    : null;
        }
        catch (Exception error) when (error is JsonException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Collects some ids, and all that the versions among them are made from.</summary>
    private void Gather(IEnumerable<string> wanted, HashSet<string> ids, Dictionary<string, Draft> drafts)
    {
        foreach (string id in wanted.Where(ids.Add))
        {
            if (outcomes.DraftOf(id) is { } draft)
            {
                drafts[id] = draft;
                Gather(draft.Files.Values, ids, drafts);
            }
        }
    }

    private DirectoryInfo[] Folders(string pattern = "*") =>
        Directory.Exists(root) ? new DirectoryInfo(root).GetDirectories(pattern, new EnumerationOptions()) : [];

    private string FolderOf(string photo) => Path.Join(root, $"{photo}-{new FileInfo(shelf.FileOf(photo)).Length}");
}
