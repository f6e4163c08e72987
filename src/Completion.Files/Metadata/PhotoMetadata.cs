namespace Completion.Files;

/// <summary>Carries what a file holds besides pixels from the reader to the writer.</summary>
internal static class PhotoMetadata
{
    private const double UsualPixelsPerInch = 72, MillimetresPerInch = 25.4;

    /// <summary>All but the colour profile, made true of an upright photo and rid of previews.</summary>
    public static Dictionary<string, byte[]> Read(PhotoFile file, out int frames)
    {
        VipsImage stored = file.Stored;
        var metadata = new Dictionary<string, byte[]>();
        var (exif, xmp, iptc) = (stored.Blob(Keys.Exif), stored.Blob(Keys.Xmp), stored.Blob(Keys.Iptc));
        frames = file.Frames;
        if (file.Format == PhotoFormat.Jpeg)
        {
            metadata.Put(Keys.JpegQuality, JpegSegments.ReadQuality(file.Path) is { } quality ? [quality] : null);
            iptc = JpegSegments.UnwrapIptc(iptc);
        }
        else if (file.Format == PhotoFormat.Png)
        {
            (byte[] chunks, exif, frames) = PngChunks.Read(file.Path);
            metadata.Put(Keys.PngChunks, chunks);
            exif ??= PngChunks.RawProfile(stored, "exif") ?? PngChunks.RawProfile(stored, "APP1");
            xmp ??= PngChunks.RawProfile(stored, "xmp");
        }
        else if (file.Format == PhotoFormat.Tiff)
        {
            exif = Exif.FromTiff(file.Path);
        }

        metadata.Put(Keys.Exif, Exif.Clean(exif, file));
        metadata.Put(Keys.Xmp, Xmp.Clean(xmp));
        metadata.Put(Keys.Iptc, iptc);
        metadata.Put(Keys.Turned, file.IsTurned ? [1] : null);

        // libvips reports one pixel a millimetre for a file that gives no resolution.
        var (across, down) = file.IsTurned ? (stored.Yres, stored.Xres) : (stored.Xres, stored.Yres);
        byte[] resolution =
            [.. BitConverter.GetBytes(across * MillimetresPerInch), .. BitConverter.GetBytes(down * MillimetresPerInch)];
        metadata.Put(Keys.Resolution, across == 1 || down == 1 ? null : resolution);
        return metadata;
    }

    /// <summary>Puts on the pixels the resolution, the profile, and those blocks that are left to libvips's saver.</summary>
    public static VipsImage Attach(
        Vips vips, VipsImage pixels, Image photo, byte[]? profile, PhotoFormat format, out ForeignKeep keep)
    {
        bool isOurs = format == PhotoFormat.Jpeg || format == PhotoFormat.Png;
        byte[]? exif = !isOurs && format != PhotoFormat.Tiff && photo.Find(Keys.Exif) is { } block
            ? [.. Exif.Prefix, .. block] : null;
        byte[]? xmp = isOurs ? null : photo.Find(Keys.Xmp);
        foreach (var (field, blob) in new[] { (Keys.Profile, profile), (Keys.Exif, exif), (Keys.Xmp, xmp) })
        {
            pixels = vips.With(pixels, field, blob);
        }

        // Asked to keep EXIF, libvips would invent some for a photo that has none.
        keep = ForeignKeep.Xmp | (profile is null ? 0 : ForeignKeep.Icc) | (exif is null ? 0 : ForeignKeep.Exif);
        var (across, down) = PixelsPerInch(photo) ?? (UsualPixelsPerInch, UsualPixelsPerInch);
        return vips.Keep(pixels.Copy(xres: across / MillimetresPerInch, yres: down / MillimetresPerInch));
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
        const ushort IptcTag = 0x83BB, Undefined = 7;
        TiffTag[] captions = iptc is null ? [] : [new TiffTag(IptcTag, Undefined, iptc, 0)];
        List<TiffTag> own = new TiffDirectory(new MemoryStream(tiff), _ => true).Tags;
        return TiffDirectory.Append(tiff, [.. own, .. captions, .. Exif.Movable(new MemoryStream(exif ?? []))]);
    }

    private static (double Across, double Down)? PixelsPerInch(Image photo) => photo.Find(Keys.Resolution) is { } stored
        ? (BitConverter.ToDouble(stored, 0), BitConverter.ToDouble(stored, sizeof(double)))
        : null;
}
