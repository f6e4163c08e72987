using System.Collections.Concurrent;
using System.Security.Cryptography;
using Completion.Engine.Running;
using Completion.Files;
using Microsoft.AspNetCore.Http;

namespace Completion.Studio.Work;

/// <summary>A photo or a mask on the shelf, as the page knows it. <paramref name="Name"/> is only ever shown.</summary>
internal sealed record Shelved(string Id, string Name, int Width, int Height, bool HasAlpha, IReadOnlyList<string> Warnings);

/// <summary>The photos and masks that the page has opened, each in a file named by a hash of its bytes.</summary>
internal sealed class Shelf(string folder)
{
    /// <summary>Enough for a photo, a source and their masks to stay decoded.</summary>
    private const int MostDecoded = 6;

    private readonly ConcurrentDictionary<string, Entry> entries = [];

    /// <summary>The latest used come last.</summary>
    private readonly OrderedDictionary<string, object> decoded = [];

    public Task<Shelved> AddPhoto(Stream content, string name) => Add(content, name, PhotoReader.Read);

    /// <summary>Finds the paint in any picture, and fits it to a photo, just as `run --mask` does.</summary>
    public Task<Shelved> AddMask(Stream content, string name, string photoId)
    {
        Image photo = ValueOf(photoId) as Image ?? throw new BadInputException("A mask needs a photo to lie on. Open one first.");
        return Add(content, name, (path, warn) => MaskReader.Read(path, photo, invert: false, warn));
    }

    /// <summary>Shelves a result as a file would bring it back, so that a saved pipeline starts from the same pixels.</summary>
    public async Task<Shelved> Keep(object result, string name)
    {
        await using Stream file = Encode(result, result is Mask ? "png" : "tif", _ => { });
        return await Add(file, name, (path, warn) => result is Mask ? result : PhotoReader.Read(path, warn));
    }

    /// <summary>The <see cref="Image"/> or the <see cref="Mask"/>.</summary>
    public object ValueOf(string id)
    {
        Entry entry = Find(id);
        lock (decoded)
        {
            return Remember(id, decoded.GetValueOrDefault(id) ?? entry.Decode());
        }
    }

    public string FileOf(string id) => Find(id).File;

    /// <summary>A PNG at full size, which any browser shows whatever the file's own format.</summary>
    public Stream ViewOf(string id) => ValueOf(id) switch
    {
        Image photo => Temporary("png", path => PictureWriter.Write(photo, photo.Frame, path)),
        var mask => Encode(mask, "png", _ => { }),
    };

    /// <summary>A photo or a mask, written just as `run --output` writes it.</summary>
    public Stream Encode(object value, string ending, Action<string> warn)
    {
        PhotoFormat format = PhotoFormat.ByEnding($".{ending}")
            ?? throw new BadInputException($"'{ending}' is not a format. Choose png, jpg, tif, webp, avif, gif or bmp.");
        return Temporary(format.Endings[0][1..], path => Naming(path, "The file", warn, told => Runner.Save(value, path, null, told)));
    }

    /// <summary>A file that lasts until the stream is closed.</summary>
    public Stream Temporary(string ending, Action<string> write)
    {
        string path = NewPath(ending);
        write(path);
        return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, 1 << 16, FileOptions.DeleteOnClose);
    }

    /// <summary>Makes messages speak of the name that the user knows, in place of our path.</summary>
    private static void Naming(string path, string name, Action<string> warn, Action<Action<string>> work)
    {
        try
        {
            work(message => warn(message.Replace(path, name, StringComparison.Ordinal)));
        }
        catch (BadInputException error)
        {
            throw new BadInputException(error.Message.Replace(path, name, StringComparison.Ordinal), error);
        }
    }

    private async Task<Shelved> Add(Stream content, string name, Func<string, Action<string>, object> read)
    {
        if (entries.Values.Sum(entry => new FileInfo(entry.File).Length) > Limits.ShelfBytes)
        {
            throw new RefusedException(
                StatusCodes.Status413PayloadTooLarge,
                $"The studio holds {Limits.ShelfBytes >> 30} GB of photos, its limit. Save your work, and start it again.");
        }

        string path = NewPath("upload");
        try
        {
            await using (FileStream file = File.Create(path))
            {
                await content.CopyToAsync(file);
            }

            var warnings = new List<string>();
            object value = null!;
            Naming(path, name, warnings.Add, warn => value = read(path, warn));
            string id = Enter(path, value);
            Rect frame = value is Mask mask ? mask.Frame : ((Image)value).Frame;
            return new Shelved(id, name, frame.Width, frame.Height, value is Image { HasAlpha: true }, warnings);
        }
        finally
        {
            File.Delete(path);
        }
    }

    private string Enter(string upload, object value)
    {
        using Stream content = value is Mask ? Encode(value, "png", _ => { }) : File.OpenRead(upload);
        string id = Convert.ToHexStringLower(SHA256.HashData(content)[..16]) + (value is Mask ? "-mask" : "");
        lock (decoded)
        {
            Remember(id, value);
            if (!entries.ContainsKey(id))
            {
                string path = Path.Combine(folder, id + (value is Mask ? ".png" : Signatures.Identify(upload).Endings[0]));
                using FileStream file = File.Create(path);
                content.Position = 0;
                content.CopyTo(file);
                entries[id] = new Entry(path, value is Mask);
            }
        }

        return id;
    }

    private object Remember(string id, object value)
    {
        decoded.Remove(id);
        decoded.Add(id, value);
        if (decoded.Count > MostDecoded)
        {
            decoded.RemoveAt(0);
        }

        return value;
    }

    private Entry Find(string id) => entries.GetValueOrDefault(id)
        ?? throw new RefusedException(StatusCodes.Status404NotFound, "The studio does not hold this file. Open it again.");

    private string NewPath(string ending) => Path.Combine(folder, $"{Guid.NewGuid():N}.{ending}");

    private sealed record Entry(string File, bool IsMask)
    {
        /// <summary>Its warnings were told when it was added.</summary>
        public object Decode() => IsMask ? MaskReader.Read(File, null, invert: false, _ => { }) : PhotoReader.Read(File, _ => { });
    }
}
