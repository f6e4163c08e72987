using Completion.Algorithms.Scenes;
using Completion.Files;

namespace Completion.Database;

/// <summary>Told, from any thread, what is being done and how much of it has been.</summary>
internal delegate void IndexProgress(string task, long done, long total);

/// <summary>Brings a database up to date with folders. It commits every few photos, so a kill loses only those.</summary>
internal sealed class Indexer(DatabaseFile file, IndexProgress progress)
{
    private static readonly int PhotosACommit = Math.Max(128, 16 * Environment.ProcessorCount);

    /// <summary>
    /// Where drives are mounted, or null to ask the system. One inside a folder becomes a root of its own, because only a root
    /// can be unplugged without its photos counting as deleted.
    /// </summary>
    public IReadOnlyList<string>? MountPoints { get; init; }

    public int Added { get; private set; }

    public int Changed { get; private set; }

    public int Moved { get; private set; }

    public int Removed { get; private set; }

    public int Unchanged { get; private set; }

    /// <summary>A message for each file or folder that could not be read.</summary>
    public List<string> Unreadable { get; } = [];

    /// <summary>The folders that were not there, and whose photos were kept.</summary>
    public List<string> Offline { get; } = [];

    /// <summary>The full path of a folder that exists.</summary>
    public static string RequireFolder(string folder) => Directory.Exists(folder)
        ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder))
        : throw new BadInputException($"{folder} {(File.Exists(folder) ? "is a file" : "does not exist")}. Name a folder of photos.");

    public void Add(IEnumerable<string> folders) => Synchronize(folders.Select(RequireFolder));

    public void Update() => Synchronize(Root.All(file).Select(root => root.Folder));

    private static (Look? Look, string? Problem) Describe(string path)
    {
        try
        {
            Image photo = PhotoReader.ReadReduced(path, Gist.Side, Gist.Side, out var size);
            return (new Look(size.Width, size.Height, SceneDescriptor.Of(photo).Bytes), null);
        }
        catch (BadInputException error)
        {
            return (null, error.Message);
        }
    }

    /// <summary>The mount points below a folder that are not hidden, as paths that start with the folder's.</summary>
    private static string[] DrivesIn(string folder, IEnumerable<string> mountPoints)
    {
        // The way to the folder itself is ".", and to anything outside it starts with "..", so those look hidden too.
        static bool IsVisiblyInside(string way) =>
            !Path.IsPathRooted(way) && !way.Split(Path.DirectorySeparatorChar).Any(name => name.StartsWith('.'));

        string real = Links.Follow(folder);
        IEnumerable<string> ways = mountPoints.Select(point => Path.GetRelativePath(real, point)).Where(IsVisiblyInside);
        return [.. ways.Select(way => Path.Join(folder, way)).Where(Directory.Exists).Order(StringComparer.Ordinal)];
    }

    private void Synchronize(IEnumerable<string> named)
    {
        file.RequireSound();
        string[] folders = [.. named];
        IReadOnlyList<string> mountPoints = MountPoints ?? Directory.GetLogicalDrives();
        List<(Root Root, Changes Changes)> work = [];
        foreach (string folder in folders.Union(folders.SelectMany(folder => DrivesIn(folder, mountPoints))))
        {
            List<Root> roots = Root.All(file);
            Root? known = roots.Find(root => root.Folder == folder);
            if (known is { IsOnline: false })
            {
                Offline.Add(folder);
                continue;
            }

            var walk = new FolderWalk(folder, DrivesIn(folder, mountPoints));
            Unreadable.AddRange(walk.Unreachable.Select(path =>
                $"{Root.Locate(folder, path)} cannot be reached. Check its permissions or its link."));

            // A drive that nobody named is not worth remembering until it holds a photo.
            if (known is not null || folders.Contains(folder) || walk.Entries.Count > 0)
            {
                Root root = Root.Register(file, folder, known ?? roots.Find(root => !root.IsOnline && HasMovedTo(root, walk)));
                work.Add((root, new Changes(new Catalog(file, root).Entries(), walk)));
            }
        }

        int done = 0, total = work.Sum(item => item.Changes.Added.Count + item.Changes.Changed.Count);
        foreach (var (root, changes) in work)
        {
            Apply(root, changes, () => progress("indexing", Interlocked.Increment(ref done), total));
        }

        new ListBuilder(file, progress).Sort();
    }

    /// <summary>Whether most of a missing root's files are here, by path and size: copying may have changed their times.</summary>
    private bool HasMovedTo(Root missing, FolderWalk walk)
    {
        HashSet<(string, long)> here = [.. walk.Entries.Select(entry => (entry.Path, entry.Size))];
        List<FileEntry> stored = new Catalog(file, missing).Entries();
        return 2 * stored.Count(entry => here.Contains((entry.Path, entry.Size))) > stored.Count;
    }

    private void Apply(Root root, Changes changes, Action described)
    {
        var catalog = new Catalog(file, root);
        foreach (var moves in changes.Moved.Chunk(100 * PhotosACommit))
        {
            catalog.Move(moves);
        }

        foreach (FileEntry[] removals in changes.Removed.Chunk(100 * PhotosACommit))
        {
            catalog.Put(removals.Select(entry => (entry, (Look?)null)));
        }

        Moved += changes.Moved.Count;
        Removed += changes.Removed.Count;
        Unchanged += changes.Unchanged;
        Changed += Store(root, changes.Changed, areNew: false, described);
        Added += Store(root, changes.Added, areNew: true, described);
    }

    /// <summary>Describes and stores files, and returns how many held a photo.</summary>
    private int Store(Root root, List<FileEntry> entries, bool areNew, Action described)
    {
        int problemsBefore = Unreadable.Count;
        foreach (FileEntry[] batch in entries.Chunk(PhotosACommit))
        {
            var results = Cores.Map(batch, entry =>
            {
                var result = Describe(root.Locate(entry.Path));
                described();
                return result;
            });
            Unreadable.AddRange(results.Select(result => result.Problem).OfType<string>());

            // An unreadable file is tried again on every run, and must not make the database look changed each time.
            if (!areNew || results.Any(result => result.Look is not null))
            {
                new Catalog(file, root).Put(batch.Zip(results, (entry, result) => (entry, result.Look)));
            }
        }

        return entries.Count - (Unreadable.Count - problemsBefore);
    }
}
