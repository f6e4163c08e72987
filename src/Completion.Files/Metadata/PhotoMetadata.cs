namespace Completion.Files;

/// <summary>Carries what a file holds besides pixels from the reader to the writer.</summary>
internal static class PhotoMetadata
{
    public const double MillimetresPerInch = 25.4;

    private const double UsualPixelsPerInch = 72;

    /// <summary>All but the colour profile, made true of an upright photo and rid of previews.</summary>
    public static Dictionary<string, byte[]> Read(PhotoFile file)
    {
        VipsImage stored = file.Stored;
        var metadata = new Dictionary<string, byte[]>();
        var (exif, xmp, iptc) = (stored.Blob(Keys.Exif), stored.Blob(Keys.Xmp), stored.Blob(Keys.Iptc));
        if (file.Format == PhotoFormat.Jpeg)
        {
            metadata.Put(Keys.JpegQuality, JpegSegments.ReadQuality(file.Path) is { } quality ? [quality] : null);
            iptc = JpegSegments.UnwrapIptc(iptc);
        }
        else if (file.Png is { } png)
        {
            metadata.Put(Keys.PngChunks, png.Kept);
            (exif, xmp) = (png.ExifBlock, png.XmpPacket);
        }
        else if (file.Format == PhotoFormat.Tiff)
        {
            exif = Exif.FromTiff(file.Path);
        }

        metadata.Put(Keys.Exif, Exif.Clean(exif, file));
        metadata.Put(Keys.Xmp, Xmp.Clean(xmp));
        metadata.Put(Keys.Iptc, iptc);
        metadata.Put(Image.FullPanoramaKey, xmp.AsSpan().IndexOf("equirectangular"u8) >= 0 ? [1] : null);
        metadata.Put(Keys.Turned, file.IsTurned ? [1] : null);
        metadata.Put(Keys.Resolution, UprightResolution(file));
        return metadata;
    }

    /// <summary>Puts on the pixels the resolution, the profile, and those blocks that are left to libvips's saver.</summary>
    public static (VipsImage Pixels, ForeignKeep Keep) Attach(Vips vips, Narrowing narrowed, Image photo, PhotoFormat format)
    {
        bool embedsXmp = format == PhotoFormat.Jpeg || format == PhotoFormat.Png, embedsExif = embedsXmp || format == PhotoFormat.Tiff;
        byte[]? exif = !embedsExif && photo.Find(Keys.Exif) is { } block ? [.. Exif.Prefix, .. block] : null;
        VipsImage pixels = vips.With(narrowed.Pixels, Keys.Profile, narrowed.Profile);
        pixels = vips.With(pixels, Keys.Exif, exif);
        pixels = vips.With(pixels, Keys.Xmp, embedsXmp ? null : photo.Find(Keys.Xmp));

        // Asked to keep EXIF, libvips would invent some for a photo that has none.
        ForeignKeep keep = ForeignKeep.Xmp | (narrowed.Profile is null ? 0 : ForeignKeep.Icc) | (exif is null ? 0 : ForeignKeep.Exif);
        var (across, down) = PixelsPerInch(photo) ?? (UsualPixelsPerInch, UsualPixelsPerInch);
        return (vips.Keep(pixels.Copy(xres: across / MillimetresPerInch, yres: down / MillimetresPerInch)), keep);
    }

    /// <summary>Puts the remaining blocks into the encoded file.</summary>
    public static byte[] Embed(byte[] file, Image photo, PhotoFormat format)
    {
        byte[]? exif = photo.Find(Keys.Exif), xmp = photo.Find(Keys.Xmp), iptc = photo.Find(Keys.Iptc);
        return format == PhotoFormat.Jpeg ? JpegSegments.Add(file, PixelsPerInch(photo), exif, xmp, iptc)
            : format == PhotoFormat.Png ? PngChunks.Add(file, photo.Find(Keys.PngChunks), exif, xmp)
            : format == PhotoFormat.Tiff && (exif ?? iptc) is not null ? AddToTiff(file, exif, iptc)
            : file;
    }

    /// <summary>libvips writes no EXIF into a TIFF, and only the first quarter of the IPTC records.</summary>
    private static byte[] AddToTiff(byte[] tiff, byte[]? exif, byte[]? iptc)
    {
        TiffEntry[] captions = iptc is null ? [] : [new TiffEntry(Tag.Iptc, TiffType.Undefined, iptc)];
        return TiffWriter.Append(tiff, [.. new TiffDirectory(tiff).Entries, .. captions, .. Exif.Movable(new MemoryStream(exif ?? []))]);
    }

    /// <summary>For a file that gives none, libvips reports one pixel a millimetre, or for JPEG and PNG the usual 72 an inch.</summary>
    private static byte[]? UprightResolution(PhotoFile file)
    {
        var (across, down) = file.IsTurned ? (file.Stored.Yres, file.Stored.Xres) : (file.Stored.Xres, file.Stored.Yres);
        return across == 1 || down == 1
            ? null
            : [.. BitConverter.GetBytes(across * MillimetresPerInch), .. BitConverter.GetBytes(down * MillimetresPerInch)];
    }

    private static (double Across, double Down)? PixelsPerInch(Image photo) => photo.Find(Keys.Resolution) is { } stored
        ? (BitConverter.ToDouble(stored, 0), BitConverter.ToDouble(stored, sizeof(double)))
        : null;
}
