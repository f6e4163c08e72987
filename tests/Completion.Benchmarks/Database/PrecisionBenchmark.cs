using Completion.Database;
using Completion.Database.Indexing;
using Completion.Database.Storage;
using Completion.Files;

namespace Completion.Benchmarks.Database;

/// <summary>Precision at 10: each photo is a query, and its class is its folder.</summary>
internal static class PrecisionBenchmark
{
    private const int Top = 10;

    public static void Run(string folder)
    {
        var file = DatabaseFile.InMemory(folder);
        using var database = new PhotoDatabase(file, Console.Error.WriteLine);
        new Indexer(file, (_, _, _) => { }).Add([folder]);
        string[] photos = [.. new FolderWalk(folder, new Exclusions([])).Entries
            .Select(entry => Path.GetFullPath(Path.Join(folder, entry.Path)))];
        int hits = photos.Sum(path => database.Search(new SceneQuery(PhotoReader.Read(path, _ => { }), Top))
            .Count(match => match.Path != path && Path.GetDirectoryName(match.Path) == Path.GetDirectoryName(path)));
        Console.WriteLine($"Precision at {Top} over {photos.Length} queries: {(double)hits / (Top * photos.Length):0.000}");
    }
}
