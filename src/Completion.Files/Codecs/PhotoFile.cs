using NetVips;

namespace Completion.Files;

/// <summary>An opened photo whose header has passed our limits. Its pixels are decoded only when they are asked for.</summary>
internal sealed class PhotoFile
{
    private const long MostPixels = 250_000_000;

    private readonly Vips vips;

    private PhotoFile(Vips vips, string path, PhotoFormat format)
    {
        (this.vips, Path, Format) = (vips, path, format);
        Stored = Load([]);
        RequireWithinLimit(path, Stored.Width, Stored.Height);
        Png = format == PhotoFormat.Png ? new PngChunks(path, Stored) : null;
        int? orientation = Png is null ? Stored.Number(Vips.OrientationField) : Exif.OrientationIn(Png.ExifBlock);
        Orientation = orientation is >= 1 and <= 8 ? orientation.Value : 1;
    }

    public string Path { get; }

    public PhotoFormat Format { get; }

    /// <summary>The first frame as the file holds it, with its metadata.</summary>
    public VipsImage Stored { get; }

    /// <summary>What libvips overlooks, if the file is a PNG.</summary>
    public PngChunks? Png { get; }

    /// <summary>The EXIF orientation: 1 is upright, and 5 to 8 swap width and height.</summary>
    public int Orientation { get; }

    public bool IsTurned => Orientation >= 5;

    public int Frames => Png?.Frames ?? Stored.Number("n-pages") ?? 1;

    public (int Width, int Height) UprightSize => IsTurned ? (Stored.Height, Stored.Width) : (Stored.Width, Stored.Height);

    /// <summary>Runs <paramref name="read"/> on a file, and turns whatever the file makes go wrong into bad input.</summary>
    public static T Open<T>(string path, Func<Vips, PhotoFile, T> read) => Guard(path, format =>
    {
        using var vips = new Vips();
        return read(vips, new PhotoFile(vips, path, format));
    });

    /// <summary>The same, for a reader that needs only to be told the format.</summary>
    public static T Guard<T>(string path, Func<PhotoFormat, T> read)
    {
        PhotoFormat? format = null;
        try
        {
            format = path.Length > 0 && !path.Contains('\0') ? Signatures.Identify(path) : throw new FileNotFoundException();
            return read(format);
        }
        catch (Exception error) when (error is VipsException or InvalidDataException)
        {
            string reason = error is VipsException native ? Vips.Reason(native) : error.Message;
            throw new BadInputException(
                $"The {format?.Name} file {path} is cut short, damaged, or of a kind that cannot be read ({reason}). "
                + "Copy it again, or export it as a plain PNG.", error);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new BadInputException($"{path} does not exist. Check the name and the folder.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"Cannot read {path}: {error.Message.TrimEnd('.')}. Check the file and its permissions.", error);
        }
    }

    public static void RequireWithinLimit(string path, long width, long height)
    {
        if ((double)width * height > MostPixels)
        {
            throw new BadInputException(
                $"{path} is {width}×{height} pixels, past the limit of {MostPixels / 1_000_000} megapixels. Crop or shrink it.");
        }
    }

    /// <summary>The stored pixels, up to <paramref name="factor"/> times smaller each way.</summary>
    public VipsImage Shrunk(int factor) =>
        factor < 2 ? Stored
        : Format == PhotoFormat.Jpeg ? Load(new VOption { ["shrink"] = factor >= 8 ? 8 : factor >= 4 ? 4 : 2 })
        : Format == PhotoFormat.WebP ? Load(new VOption { ["scale"] = 1.0 / factor })
        : Stored.HasAlpha() ? Stored // Averaging would let hidden colour bleed.
        : vips.Keep(Stored.Shrink(factor, factor));

    /// <summary>The stored pixels, from a decoder that fails at any flaw, even one that it could pass over.</summary>
    public VipsImage Flawless() => Load([], FailOn.Warning);

    private VipsImage Load(VOption options, FailOn failOn = FailOn.Error)
    {
        if (Format == PhotoFormat.Tiff || Format == PhotoFormat.Png)
        {
            // Their default limits refuse a scan stored as one strip, and a PNG with many comments.
            options["unlimited"] = true;
        }

        if (Format == PhotoFormat.Bmp)
        {
            return BmpCodec.Load(vips, Path);
        }

        VipsImage? packed = Format == PhotoFormat.Tiff ? PackedTiff.TryLoad(vips, Path) : null;
        string loader = Format == PhotoFormat.Avif ? "heifload" : $"{Format.Name.ToLowerInvariant()}load";
        return packed ?? vips.Load(loader, Path, options, failOn);
    }
}
