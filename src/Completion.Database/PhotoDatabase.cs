using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using Completion.Algorithms.Scenes;
using Completion.Files;

namespace Completion.Database;

/// <summary>A folder of photos, described when it is opened.</summary>
internal sealed class PhotoDatabase(IReadOnlyList<(Scene Scene, SceneDescriptor Descriptor)> entries) : IPhotoDatabase
{
    public static IPhotoDatabase Open(string path, Action<double> progress, Action<string> warn)
    {
        if (!Directory.Exists(path))
        {
            throw new BadInputException($"The database '{path}' is not a folder. Name a folder of photos.");
        }

        string[] files =
        [
            .. Directory.EnumerateFiles(Path.GetFullPath(path), "*", new EnumerationOptions { RecurseSubdirectories = true })
                .Where(PhotoReader.HasPhotoExtension).Order(StringComparer.Ordinal),
        ];
        int done = 0;
        var entries = Cores.Map(files, file =>
        {
            progress(Interlocked.Increment(ref done) / (double)files.Length);
            try
            {
                Image photo = PhotoReader.ReadReduced(file, Gist.Side, Gist.Side, out var size);
                return [(new Scene(file, size.Width, size.Height, 0), SceneDescriptor.Of(photo))];
            }
            catch (BadInputException error)
            {
                warn(error.Message);
                return Array.Empty<(Scene, SceneDescriptor)>();
            }
        }).SelectMany(entry => entry).ToList();
        return entries.Count > 0 ? new PhotoDatabase(entries) : throw new BadInputException($"The folder '{path}' holds no photos. Name one that does.");
    }

    public IReadOnlyList<Scene> Search(SceneQuery query)
    {
        var wanted = SceneDescriptor.Of(query.Photo, query.Hole, query.IsHoleFilled);
        return
        [
            .. entries.Select(entry => entry.Scene with { Distance = wanted.DistanceTo(entry.Descriptor, query.ColorWeight) })
                .OrderBy(scene => scene.Distance).Take(query.Count),
        ];
    }

    public Image Load(Scene scene, int width, int height) => PhotoReader.ReadReduced(scene.Path, width, height);

    public string Fingerprint()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var (scene, descriptor) in entries)
        {
            hash.AppendData(Encoding.UTF8.GetBytes(scene.Path));
            hash.AppendData(MemoryMarshal.AsBytes(descriptor.Texture.Values.AsSpan()));
        }

        return Convert.ToHexString(hash.GetHashAndReset());
    }
}
