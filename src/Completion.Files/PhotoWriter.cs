using System.Diagnostics;
using System.Runtime.InteropServices;
using NetVips;
using Image = Completion.Sdk.Image;

namespace Completion.Files;

/// <summary>Writes results, whole or not at all, in the format that the name's ending asks for.</summary>
internal static class PhotoWriter
{
    private const int LeastDefaultQuality = 95;

    /// <summary>Fails now if writing would fail later: on the ending, the place or, given the photo, its size.</summary>
    public static void CheckWritable(string path, Image? photo = null)
    {
        FormatFor(path, photo);
        AtomicFile.CheckWritable(path);
    }

    /// <summary>Writes all that the format can hold, and warns of the rest. WebP is lossless without a quality.</summary>
    public static void Write(Image image, string path, int? quality, Action<string> warn)
    {
        PhotoFormat format = FormatFor(path, image);
        byte[] file;
        try
        {
            using var vips = new Vips();
            var narrowed = new Narrowing(vips, image, format);
            if (narrowed.Lost.Count > 0)
            {
                warn($"{path} is written without the photo's {string.Join(", ", narrowed.Lost)}, which {format.Name} cannot hold.");
            }

            var (pixels, keep) = PhotoMetadata.Attach(vips, narrowed, image, format);
            file = PhotoMetadata.Embed(Encode(vips, pixels, image, format, quality, keep), image, format);
        }
        catch (VipsException error)
        {
            throw new CompletionException($"Cannot encode {path} as {format.Name} ({Vips.Reason(error)}). Try .png or .tif.", error);
        }

        AtomicFile.Write(path, stream => stream.Write(file));
    }

    /// <summary>Writes a mask as white on black.</summary>
    public static void Write(Mask mask, string path)
    {
        var samples = new byte[mask.Frame.Area];
        for (int y = mask.Bounds.Y; y < mask.Bounds.Bottom; y++)
        {
            Span<byte> row = samples.AsSpan(y * mask.Width + mask.Bounds.X, mask.Bounds.Width);
            MemoryMarshal.AsBytes(mask.Row(y)).Replace(row, (byte)1, byte.MaxValue);
        }

        Write(new Image(mask.Width, mask.Height, 1, 8, samples), path, null, _ => { });
    }

    private static PhotoFormat FormatFor(string path, Image? photo)
    {
        PhotoFormat format = PhotoFormat.ToWrite(path);
        if (photo is not null && Math.Max(photo.Width, photo.Height) > format.LongestSide)
        {
            throw new BadInputException($"Cannot write {path}: {format.Name} holds at most {format.LongestSide} pixels a side, "
                + $"and the photo is {photo.Width}×{photo.Height}. Write a .png or a .tif.");
        }

        return format;
    }

    private static byte[] Encode(Vips vips, VipsImage pixels, Image photo, PhotoFormat format, int? quality, ForeignKeep keep)
    {
        int lossy = quality ?? Math.Max(LeastDefaultQuality, (int)(photo.Find(Keys.JpegQuality)?[0] ?? 0));
        return format.Name switch
        {
            "JPEG" => pixels.JpegsaveBuffer(lossy, keep: keep),
            "PNG" => pixels.PngsaveBuffer(compression: 1, filter: ForeignPngFilter.Sub, keep: keep),
            "TIFF" => pixels.TiffsaveBuffer(ForeignTiffCompression.Deflate, level: 1, resunit: ForeignTiffResunit.Inch, keep: keep),
            // Without loss, the quality says only how hard to compress.
            "WebP" when quality is null => pixels.WebpsaveBuffer(q: 25, lossless: true, exact: true, effort: 1, keep: keep),
            "WebP" => pixels.WebpsaveBuffer(quality, exact: true, effort: 4, keep: keep),
            "AVIF" => pixels.HeifsaveBuffer(lossy, bitdepth: 8, compression: ForeignHeifCompression.Av1, effort: 2, keep: keep),
            "GIF" => pixels.GifsaveBuffer(),
            "BMP" => BmpCodec.Encode(vips, pixels),
            _ => throw new UnreachableException($"{format.Name} has no encoder."),
        };
    }
}
