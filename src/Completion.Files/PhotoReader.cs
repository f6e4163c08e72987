using NetVips;
using Image = Completion.Sdk.Image;

namespace Completion.Files;

/// <summary>Reads photos by their content, upright. A faulty file is a <see cref="BadInputException"/>. Thread-safe.</summary>
internal static class PhotoReader
{
    public static bool HasPhotoExtension(string path) => PhotoFormat.ByEnding(path) is not null;

    /// <summary>The photo at its own depth, with all its metadata.</summary>
    public static Image Read(string path, Action<string> warn) => PhotoFile.Open(path, (vips, file) =>
    {
        Dictionary<string, byte[]> metadata = PhotoMetadata.Read(file);
        if (file.Frames > 1)
        {
            warn($"{path} holds {file.Frames} frames or pages. Only the first is used.");
        }

        return file.Format == PhotoFormat.Jpeg ? DecodeJpeg(vips, file, metadata, warn) : Decode(vips, file, file.Stored, metadata, warn);
    });

    /// <summary>The photo with only its colours' metadata, shrunk if that saves time, but not below the given size.</summary>
    public static Image ReadReduced(string path, int minWidth, int minHeight) => ReadReduced(path, minWidth, minHeight, out _);

    /// <summary>Also gives the upright size before shrinking.</summary>
    public static Image ReadReduced(string path, int minWidth, int minHeight, out (int Width, int Height) fullSize)
    {
        (Image photo, fullSize) = PhotoFile.Open(path, (vips, file) =>
        {
            var size = file.UprightSize;
            int factor = Math.Min(size.Width / Math.Max(1, minWidth), size.Height / Math.Max(1, minHeight));
            return (Decode(vips, file, file.Shrunk(factor), [], _ => { }), size);
        });
        return photo;
    }

    /// <summary>Whether it has an alpha channel, from the header alone.</summary>
    public static bool HasAlpha(string path) => PhotoFile.Open(path, (_, file) => ExtraChannels.Sort(file, file.Stored).HasAlpha);

    /// <summary>The upright size, from the header alone.</summary>
    public static (int Width, int Height) ReadSize(string path) => PhotoFile.Guard(path, format =>
        format == PhotoFormat.Bmp ? BmpCodec.ReadSize(path) : PhotoFile.Open(path, (_, file) => file.UprightSize));

    /// <summary>
    /// To libjpeg, lost data is only a warning, and it makes up the rest of the picture. So are the harmless quirks of some
    /// cameras, so a file with a flaw is read as a viewer reads it, but not in silence.
    /// </summary>
    private static Image DecodeJpeg(Vips vips, PhotoFile file, Dictionary<string, byte[]> metadata, Action<string> warn)
    {
        try
        {
            return Decode(vips, file, file.Flawless(), metadata, warn);
        }
        catch (VipsException)
        {
            Image photo = Decode(vips, file, file.Stored, metadata, warn);
            warn($"{file.Path} has flaws that were passed over. If part of it is grey or shifted, copy it again.");
            return photo;
        }
    }

    private static Image Decode(Vips vips, PhotoFile file, VipsImage pixels, Dictionary<string, byte[]> metadata, Action<string> warn)
    {
        bool isCmyk = pixels.Interpretation == Interpretation.Cmyk;
        if (file.Orientation != 1)
        {
            // The decoder gives rows from the top only, and turning asks for them in another order.
            pixels = vips.Keep(pixels.CopyMemory());
            pixels = vips.Keep(vips.WithOrientation(pixels, file.Orientation).Autorot());
        }

        pixels = ExtraChannels.SetAside(vips, file, pixels, metadata);
        pixels = ToWholeSamples(vips, pixels, message => warn($"{file.Path} {message}"));
        if (isCmyk)
        {
            metadata.Put(Keys.InkProfile, file.Stored.Blob(Keys.Profile));
            return Inks.ToPhoto(vips, pixels, metadata);
        }

        metadata.Put(Keys.Profile, ColorProfiles.IfItDescribes(file.Stored.Blob(Keys.Profile), pixels.Bands));
        return vips.ToPhoto(pixels, metadata);
    }

    /// <summary>Grey, RGB or CMYK, perhaps with alpha, in 8 or 16 bits. Only TIFF holds anything else.</summary>
    private static VipsImage ToWholeSamples(Vips vips, VipsImage pixels, Action<string> warn)
    {
        if (pixels.Interpretation is Interpretation.Lab or Interpretation.Labs or Interpretation.Xyz)
        {
            warn("holds Lab or XYZ colours, which are converted to sRGB.");
            pixels = vips.Keep(pixels.Colourspace(Interpretation.Rgb16));
        }

        int mostBands = pixels.Interpretation switch
        {
            Interpretation.Cmyk => 5,
            Interpretation.Bw or Interpretation.Grey16 => 2,
            _ => 4,
        };
        if (pixels.Bands > mostBands)
        {
            warn($"has {pixels.Bands} channels. Only the first {mostBands} are used.");
            pixels = vips.Keep(pixels.ExtractBand(0, mostBands));
        }

        if (pixels.Format is not (BandFormat.Uchar or BandFormat.Ushort))
        {
            warn("holds signed, 32-bit or floating-point samples, which are rounded to 16 bits.");
            double white = pixels.Format switch
            {
                BandFormat.Char => sbyte.MaxValue,
                BandFormat.Short => short.MaxValue,
                BandFormat.Int => int.MaxValue,
                BandFormat.Uint => uint.MaxValue,
                _ => 1.0,
            };
            pixels = vips.Keep(vips.Keep(pixels.Linear([ushort.MaxValue / white], [0.5])).Cast(BandFormat.Ushort));
        }

        return pixels;
    }
}
