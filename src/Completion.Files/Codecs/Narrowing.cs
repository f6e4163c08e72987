namespace Completion.Files;

/// <summary>Gives up as little of a photo as a format demands, and names what went.</summary>
internal sealed class Narrowing
{
    private readonly PhotoFormat format;

    public Narrowing(Vips vips, Image photo, PhotoFormat format)
    {
        this.format = format;
        bool asInks = Inks.AreKept(photo) && Keeps(Features.Cmyk, "CMYK inks");
        Pixels = asInks ? Inks.Restore(vips, photo) : vips.Wrap(photo);
        Profile = photo.Find(asInks ? Keys.InkProfile : Keys.Profile);

        if (photo.HasAlpha && !Keeps(Features.Alpha, "transparency"))
        {
            double full = (1 << photo.Depth) - 1, white = asInks ? 0 : full;
            Pixels = vips.Keep(Pixels.Flatten([white], maxAlpha: full));
        }

        if (photo.Depth == 16 && !Keeps(Features.SixteenBits, "16-bit depth"))
        {
            VipsImage rounded = vips.Keep(Pixels.Linear([1 / 257.0], [0.5], uchar: true));
            Pixels = vips.Keep(rounded.Copy(interpretation: asInks ? Interpretation.Cmyk : Vips.SpaceOf(Pixels.Bands, 8)));
        }

        // Grey stored as three equal channels loses nothing, but its profile no longer applies.
        bool widensGrey = Pixels.Bands < 3 && !Keeps(Pixels.Bands == 1 ? Features.Grey : Features.GreyWithAlpha, "single grey channel");
        if (widensGrey)
        {
            Pixels = vips.Keep(Pixels.Colourspace(Interpretation.Srgb));
        }

        if (Profile is not null && (widensGrey || !format.Has(Features.Profile)))
        {
            Lost.Add("colour profile");
            Profile = null;
        }

        NoteLostMetadata(photo);
        if (!format.Has(Features.AllColors))
        {
            Lost.Add(photo.HasAlpha ? "colours past 256 and partial transparency" : "colours past 256");
        }
    }

    public VipsImage Pixels { get; }

    /// <summary>The ICC profile of <see cref="Pixels"/>.</summary>
    public byte[]? Profile { get; }

    public List<string> Lost { get; } = [];

    /// <summary>Whether the format holds something that the photo has. If not, it is named among the losses.</summary>
    private bool Keeps(Features feature, string name)
    {
        if (!format.Has(feature))
        {
            Lost.Add(name);
        }

        return format.Has(feature);
    }

    private void NoteLostMetadata(Image photo)
    {
        void Check(string key, Features feature, string name, int mostInJpeg)
        {
            if (photo.Find(key) is { Length: > 0 } block && Keeps(feature, name) && format == PhotoFormat.Jpeg && block.Length > mostInJpeg)
            {
                Lost.Add($"{name} (over 64 KB)");
            }
        }

        Check(Keys.Exif, Features.ExifAndXmp, "EXIF data", JpegSegments.MostExifBytes);
        Check(Keys.Xmp, Features.ExifAndXmp, "XMP data", JpegSegments.MostBytes);
        Check(Keys.Iptc, Features.Iptc, "IPTC data", JpegSegments.MostBytes);
        if (format == PhotoFormat.Tiff && Exif.HasMakerNote(photo.Find(Keys.Exif)))
        {
            Lost.Add("camera maker's private notes");
        }
    }
}
