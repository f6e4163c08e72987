using Completion.Algorithms.Scenes;
using Completion.Files;
using Microsoft.Data.Sqlite;

namespace Completion.Database;

/// <summary>Turns the nearest descriptors into scenes: files that exist, none a copy of the query or of another.</summary>
internal sealed class Shortlist(DatabaseFile file, SceneQuery query, SceneDescriptor wanted)
{
    /// <summary>Copies are nearer to each other than this, so no other pair of matches is decoded to compare them.</summary>
    private const float CopyDistance = 0.15f;

    private readonly CopyTest original = new(wanted, () => query.Photo, query.Hole);
    private readonly Dictionary<long, Root> roots = Root.All(file).ToDictionary(root => root.Id);
    private readonly List<(Scene Scene, SceneMetric Metric, CopyTest Test)> kept = [];

    /// <summary>The files that were near enough, but are gone or unreadable.</summary>
    public List<string> Missing { get; } = [];

    public List<Scene> Take(IEnumerable<(long Key, float Distance)> nearest)
    {
        foreach (var (key, distance) in nearest.TakeWhile(_ => kept.Count < query.Count))
        {
            var (files, bytes) = FilesOf(key, distance);
            if (files.FirstOrDefault(scene => File.Exists(scene.Path)) is not { } present || !TryConsider(present, bytes))
            {
                Missing.Add(files[0].Path);
            }
        }

        return [.. kept.Select(match => match.Scene)];
    }

    /// <summary>The files that hold a descriptor's photo, of which there is at least one, and the descriptor.</summary>
    private (Scene[] Files, byte[] Bytes) FilesOf(long key, float distance)
    {
        const string Sql = """
            SELECT root, path, width, height, bytes FROM descriptors, photos, files
            WHERE key = $1 AND photos.id = $2 AND photo = $2 ORDER BY root, path
            """;
        (Scene Scene, byte[] Bytes) Read(SqliteDataReader row)
        {
            Root root = roots.GetValueOrDefault(row.GetInt64(0)) ?? throw file.Damaged();
            var scene = new Scene(root.Locate(row.GetString(1)), row.GetInt32(2), row.GetInt32(3), distance);
            return (scene, file.Descriptor(row, 4).ToArray());
        }

        var rows = file.Query(Sql, Read, key, InvertedFile.PhotoOf(key));
        return rows.Count > 0 ? ([.. rows.Select(row => row.Scene)], rows[0].Bytes) : throw file.Damaged();
    }

    /// <summary>Keeps a scene unless it is a copy. Returns false if telling that needed its file, and the file is unreadable.</summary>
    private bool TryConsider(Scene scene, byte[] bytes)
    {
        var descriptor = new SceneDescriptor(bytes, Cells.Whole.Known);
        var test = new CopyTest(descriptor, () => PhotoReader.ReadReduced(scene.Path, CopyTest.DecodedSide, CopyTest.DecodedSide));
        try
        {
            if (original.Matches(test))
            {
                return true;
            }

            int twin = kept.FindIndex(match => match.Metric.DistanceTo(bytes) < CopyDistance && match.Test.Matches(test));
            if (twin < 0)
            {
                kept.Add((scene, new SceneMetric(descriptor), test));
            }
            else if (scene.Width > kept[twin].Scene.Width)
            {
                // The larger copy makes the sharper fill.
                kept[twin] = kept[twin] with { Scene = scene with { Distance = kept[twin].Scene.Distance } };
            }

            return true;
        }
        catch (BadInputException)
        {
            return false;
        }
    }
}
