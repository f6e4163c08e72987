namespace Completion.Files;

/// <summary>Gives up as little of a photo as a format demands, and names what went.</summary>
internal static class Narrowing
{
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

        Loses(photo.Find(Keys.Exif) is not null, Features.ExifAndXmp, "EXIF data");
        Loses(photo.Find(Keys.Xmp) is not null, Features.ExifAndXmp, "XMP data");
        Loses(photo.Find(Keys.Iptc) is not null, Features.Iptc, "IPTC data");
        Loses(true, Features.AllColors, photo.HasAlpha ? "colours past 256 and partial transparency" : "colours past 256");
        return (pixels, profile);
    }
}
