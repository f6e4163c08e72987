using NetVips;
using Image = Completion.Sdk.Image;

namespace Completion.Files;

/// <summary>Carries what a file holds besides pixels from the reader to the writer.</summary>
internal static class PhotoMetadata
{
    /// <summary>All but the colour profile, made true of an upright photo and rid of previews.</summary>
    public static Dictionary<string, byte[]> Read(PhotoFile file)
    {
        VipsImage stored = file.Stored;
        var metadata = new Dictionary<string, byte[]>();
        var (across, down) = file.Orientation >= 5 ? (stored.Yres, stored.Xres) : (stored.Xres, stored.Yres);
        metadata.Put(Keys.Resolution, [.. BitConverter.GetBytes(across), .. BitConverter.GetBytes(down)]);
        metadata.Put(Keys.Turned, file.Orientation >= 5 ? [1] : null);
        metadata.Put(Keys.Exif, stored.Blob(Keys.Exif));
        metadata.Put(Keys.Xmp, stored.Blob(Keys.Xmp));
        return metadata;
    }

    public static VipsImage Attach(Vips vips, VipsImage pixels, Image photo, byte[]? profile)
    {
        VipsImage tagged = vips.Keep(pixels.Mutate(image =>
        {
            foreach (var (key, value) in new[] { (Keys.Profile, profile), (Keys.Exif, photo.Find(Keys.Exif)), (Keys.Xmp, photo.Find(Keys.Xmp)) })
            {
                if (value is not null)
                {
                    image.Set(GValue.BlobType, key, value);
                }
            }

            // Setting the EXIF block has unpacked it into fields, and the saver packs it again from those.
            image.Remove("jpeg-thumbnail-data");
            image.Set(GValue.GIntType, "orientation", 1);
        }));
        return photo.Find(Keys.Resolution) is { } resolution
            ? vips.Keep(tagged.Copy(xres: BitConverter.ToDouble(resolution, 0), yres: BitConverter.ToDouble(resolution, 8)))
            : tagged;
    }
}
