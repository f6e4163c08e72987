namespace Completion.Files;

/// <summary>The entries of <see cref="Image.Metadata"/>. Those that libvips knows go by its names.</summary>
internal static class Keys
{
    /// <summary>The ICC profile of the photo's own grey or RGB samples.</summary>
    public const string Profile = "icc-profile-data";

    /// <summary>A bare TIFF structure, without the label that a JPEG puts before it.</summary>
    public const string Exif = "exif-data";

    public const string Xmp = "xmp-data";

    /// <summary>Bare IPTC records, without the Photoshop wrapper that a JPEG puts around them.</summary>
    public const string Iptc = "iptc-data";

    /// <summary>Pixels an inch, across and down, as two doubles.</summary>
    public const string Resolution = "resolution";

    /// <summary>One byte: the quality that a JPEG was saved at.</summary>
    public const string JpegQuality = "jpeg-quality";

    /// <summary>Whole PNG chunks that libvips would drop.</summary>
    public const string PngChunks = "png-chunks";

    /// <summary>The upright samples of a CMYK original.</summary>
    public const string Inks = "inks";

    /// <summary>The ICC profile of <see cref="Inks"/>.</summary>
    public const string InkProfile = "ink-profile";

    /// <summary>Present if the photo was turned on its side to stand upright.</summary>
    public const string Turned = "turned";

    public static byte[]? Find(this Image photo, string key) => photo.Metadata.GetValueOrDefault(key);

    public static void Put(this Dictionary<string, byte[]> metadata, string key, byte[]? value)
    {
        if (value is { Length: > 0 })
        {
            metadata[key] = value;
        }
    }
}
