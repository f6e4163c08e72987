using Completion.Files;

namespace Completion.Pipelines;

/// <summary>Reads and writes photos and masks as the command does. Failures are <see cref="CompletionException"/>s.</summary>
public static class Photos
{
    /// <summary>Reads a photo: upright, at its own depth, with its profile and metadata.</summary>
    /// <param name="path">The file.</param>
    /// <param name="warn">Told of anything that is lost or doubtful.</param>
    public static Image Load(string path, Action<string>? warn = null) => PhotoReader.Read(path, warn ?? Ignore);

    /// <summary>Reads a mask: white on black, or paint on a transparent layer.</summary>
    /// <param name="path">The file.</param>
    /// <param name="photo">The photo that it was drawn for.</param>
    /// <param name="warn">Told of anything that is doubtful.</param>
    public static Mask LoadMask(string path, Image photo, Action<string>? warn = null) =>
        MaskReader.Read(path, photo, invert: false, warn ?? Ignore);

    /// <summary>Writes a photo with its metadata, whole or not at all. An existing file is replaced.</summary>
    /// <param name="photo">The photo.</param>
    /// <param name="path">The file. Its ending chooses the format.</param>
    /// <param name="quality">
    /// Of a JPEG, a WebP or an AVIF, from 1 to 100. By default 95, or the photo's own if that is higher; a WebP is then lossless.
    /// </param>
    /// <param name="warn">Told of anything that the format cannot hold.</param>
    public static void Save(Image photo, string path, int? quality = null, Action<string>? warn = null)
    {
        if (quality is < 1 or > 100)
        {
            throw new ArgumentOutOfRangeException(nameof(quality), quality, "A quality is from 1 to 100.");
        }

        PhotoWriter.Write(photo, path, quality, warn ?? Ignore);
    }

    /// <summary>Writes a mask as white on black, whole or not at all. An existing file is replaced.</summary>
    public static void SaveMask(Mask mask, string path) => PhotoWriter.Write(mask, path);

    private static void Ignore(string warning)
    {
    }
}
