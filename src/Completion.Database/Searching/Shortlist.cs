using Completion.Algorithms.Scenes;
using Completion.Files;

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
        using Statement filesOf = file.Prepare("""
            SELECT root, path, width, height, bytes FROM descriptors, photos, files
            WHERE key = $1 AND photos.id = $2 AND photo = $2 ORDER BY root, path
            """);
        foreach (var (key, distance) in nearest.TakeWhile(_ => kept.Count < query.Count))
        {
            var copies = filesOf.Rows(key, InvertedFile.PhotoOf(key)).Select(row =>
            {
                string path = (roots.GetValueOrDefault(row.GetInt64(0)) ?? throw file.Damaged()).Locate(row.GetString(1));
                var found = new Scene(path, row.GetInt32(2), row.GetInt32(3), distance);
                return (Scene: found, Bytes: file.Descriptor(row, 4).ToArray());
            }).ToList();
            if (copies.Find(copy => File.Exists(copy.Scene.Path)) is not ({ } scene, var bytes) || !TryConsider(scene, bytes))
            {
                Missing.Add(copies.Count > 0 ? copies[0].Scene.Path : throw file.Damaged());
            }
        }

        return [.. kept.Select(match => match.Scene)];
    }

    private bool TryConsider(Scene scene, byte[] bytes)
    {
        var descriptor = new SceneDescriptor(bytes, Cells.Whole.Known);
        var test = new CopyTest(
            descriptor, () => PhotoReader.ReadReduced(scene.Path, CopyTest.DecodedSide, CopyTest.DecodedSide));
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
