namespace Completion.Files;

/// <summary>Gives up as little of a photo as a format demands, and names what went.</summary>
internal static class Narrowing
{
    private static readonly (string Key, Features Feature, string Name, int MostInJpeg)[] Blocks =
    [
        (Keys.Exif, Features.ExifAndXmp, "EXIF data", JpegSegments.MostExifBytes),
        (Keys.Xmp, Features.ExifAndXmp, "XMP data", JpegSegments.MostBytes),
        (Keys.Iptc, Features.Iptc, "IPTC data", JpegSegments.MostBytes),
    ];

    public static (VipsImage Pixels, byte[]? Profile) ToFit(Vips vips, Image photo, PhotoFormat format, out List<string> lost)
    {
        List<string> losses = lost = [];
        bool Loses(bool isPresent, Features feature, string name)
        {
            if (isPresent && !format.Has(feature))
            {
                losses.Add(name);
            }

            return isPresent && !format.Has(feature);
        }

        bool asInks = Inks.AreKept(photo) && !Loses(true, Features.Cmyk, "CMYK inks");
        VipsImage pixels = asInks ? Inks.Restore(vips, photo) : vips.Wrap(photo);
        byte[]? profile = photo.Find(asInks ? Keys.InkProfile : Keys.Profile);

        if (Loses(photo.HasAlpha, Features.Alpha, "transparency"))
        {
            double white = (1 << photo.Depth) - 1;
            pixels = vips.Keep(pixels.Flatten([asInks ? 0 : white], white));
        }

        if (Loses(photo.Depth == 16, Features.SixteenBits, "16-bit depth"))
        {
            VipsImage rounded = vips.Keep(pixels.Linear([1 / 257.0], [0.5], uchar: true));
            pixels = vips.Keep(rounded.Copy(interpretation: asInks ? Interpretation.Cmyk : Vips.SpaceOf(pixels.Bands, 8)));
        }

        // Grey stored as three equal channels loses nothing, but its profile no longer applies.
        bool widensGrey = pixels.Bands < 3 && (!format.Has(Features.Grey) || (format == PhotoFormat.Bmp && pixels.Bands == 2));
        if (widensGrey)
        {
            pixels = vips.Keep(pixels.Colourspace(Interpretation.Srgb));
            lost.Add("single grey channel");
        }

        if (profile is not null && (widensGrey || !format.Has(Features.Profile)))
        {
            lost.Add("colour profile");
            profile = null;
        }

        foreach (var (key, feature, name, mostInJpeg) in Blocks)
        {
            int length = photo.Find(key)?.Length ?? 0;
            if (!Loses(length > 0, feature, name) && format == PhotoFormat.Jpeg && length > mostInJpeg)
            {
                lost.Add($"{name} (over 64 KB)");
            }
        }

        if (format == PhotoFormat.Tiff && Exif.HasMakerNote(photo.Find(Keys.Exif)))
        {
            lost.Add("camera maker's private notes");
        }

        Loses(true, Features.AllColors, photo.HasAlpha ? "colours past 256 and partial transparency" : "colours past 256");
        return (pixels, profile);
    }
}
