using Completion.Database;
using Completion.Database.Indexing;
using Completion.Database.Storage;
using Completion.Files;

namespace Completion.Tests.Database;

/// <summary>A folder "photos" of made-up scenes, named by their seeds, and a database beside it.</summary>
public abstract class LibraryTest : IDisposable
{
    protected LibraryTest()
    {
        for (int seed = 0; seed < 6; seed++)
        {
            Put($"photos/{seed}.png", Scene(seed));
        }
    }

    private protected TempFolder Folder { get; } = new();

    protected List<string> Warnings { get; } = [];

    /// <summary>The folders that pass for mounted drives.</summary>
    protected List<string> MountPoints { get; } = [];

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static Image Scene(int seed) => Make.Photo(160, 120, seed);

    protected string Put(string name, Image photo, int? quality = null)
    {
        PhotoWriter.Write(photo, Folder[name], quality, _ => { });
        return Folder[name];
    }

    private protected Indexer Add(params string[] folders) => Index(indexer => indexer.Add(folders.Select(folder => Folder[folder])));

    private protected Indexer Update() => Index(indexer => indexer.Update());

    private protected Summary Summarize(string database = "a.db")
    {
        using var file = DatabaseFile.Open(Folder[database]);
        file.RequireSound();
        return Summary.Of(file);
    }

    /// <summary>The matches' paths from the test's folder.</summary>
    protected string[] Search(Image photo, Mask? hole = null, string database = "a.db")
    {
        using var photos = PhotoDatabase.Open(Folder[database], _ => { }, Warnings.Add, Folder["cache"]);
        return [.. photos.Search(new SceneQuery(photo, 100) { Hole = hole })
            .Select(scene => Path.GetRelativePath(Folder.Root, scene.Path).Replace('\\', '/'))];
    }

    private Indexer Index(Action<Indexer> work)
    {
        using var file = DatabaseFile.OpenOrCreate(Folder["a.db"]);
        var indexer = new Indexer(file, (_, _, _) => { }) { MountPoints = MountPoints };
        work(indexer);
        return indexer;
    }
}
