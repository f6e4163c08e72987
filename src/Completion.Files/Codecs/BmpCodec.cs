using System.Buffers.Binary;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Bmp;
using SixLabors.ImageSharp.Metadata;
using SixLabors.ImageSharp.PixelFormats;
using Image = Completion.Sdk.Image;
using SharpImage = SixLabors.ImageSharp.Image;

namespace Completion.Files;

/// <summary>BMP, which libvips lacks, through ImageSharp. It sees a file only once the header is checked.</summary>
internal static class BmpCodec
{
    private const int HeaderBytes = 54, OldestInfoBytes = 12, RunLength8 = 1, RunLength4 = 2;

    public static (int Width, int Height) ReadSize(string path)
    {
        var (width, height, _) = ReadHeader(path);
        return (width, height);
    }

    public static VipsImage Load(Vips vips, string path)
    {
        var (width, height, bits) = ReadHeader(path);
        var samples = new byte[width * height * 4];
        ImageMetadata metadata;
        try
        {
            using var decoded = SharpImage.Load<Rgba32>(new Configuration(new BmpConfigurationModule()), path);
            decoded.CopyPixelDataTo(samples);
            metadata = decoded.Metadata;
        }
        catch (Exception error) when (error is not (IOException or OutOfMemoryException))
        {
            // A damaged file surfaces as any kind of exception.
            throw new InvalidDataException(error.Message, error);
        }

        bool isGrey = bits <= 8, isOpaque = true;
        for (int i = 0; i < samples.Length; i += 4)
        {
            isGrey &= samples[i] == samples[i + 1] && samples[i] == samples[i + 2];
            isOpaque &= samples[i + 3] == byte.MaxValue;
        }

        int bands = !isOpaque ? 4 : isGrey ? 1 : 3;
        double millimetres = metadata.ResolutionUnits == PixelResolutionUnit.PixelsPerMeter ? 1000 : PhotoMetadata.MillimetresPerInch;
        VipsImage pixels = vips.Keep(vips.Wrap(samples, width, height, 4, 8).ExtractBand(0, bands));
        return vips.Keep(pixels.Copy(
            interpretation: Vips.SpaceOf(bands, 8),
            xres: metadata.HorizontalResolution / millimetres,
            yres: metadata.VerticalResolution / millimetres));
    }

    /// <summary>Encodes 8-bit grey, RGB or RGB and alpha.</summary>
    public static byte[] Encode(Vips vips, VipsImage pixels)
    {
        Image photo = vips.ToPhoto(pixels, new Dictionary<string, byte[]>());
        using SharpImage image = photo.Channels switch
        {
            1 => SharpImage.LoadPixelData<L8>(photo.Decoded.Span, photo.Width, photo.Height),
            3 => SharpImage.LoadPixelData<Rgb24>(photo.Decoded.Span, photo.Width, photo.Height),
            _ => SharpImage.LoadPixelData<Rgba32>(photo.Decoded.Span, photo.Width, photo.Height),
        };
        image.Metadata.ResolutionUnits = PixelResolutionUnit.PixelsPerMeter;
        (image.Metadata.HorizontalResolution, image.Metadata.VerticalResolution) = (pixels.Xres * 1000, pixels.Yres * 1000);
        using var file = new MemoryStream();
        var bits = (BmpBitsPerPixel)(8 * photo.Channels);
        image.Save(file, new BmpEncoder { BitsPerPixel = bits, SupportTransparency = photo.HasAlpha });
        return file.ToArray();
    }

    private static (int Width, int Height, int Bits) ReadHeader(string path)
    {
        using FileStream file = File.OpenRead(path);
        var header = new byte[HeaderBytes];
        file.ReadAtLeast(header, HeaderBytes, throwOnEndOfStream: false);
        int Int(int at) => BinaryPrimitives.ReadInt32LittleEndian(header.AsSpan(at));
        int Short(int at) => BinaryPrimitives.ReadUInt16LittleEndian(header.AsSpan(at));

        var (pixelsStart, infoBytes) = (Int(10), Int(14));
        var (width, height, bits, compression, packedBytes, colors) = infoBytes == OldestInfoBytes
            ? (Short(18), Short(20), Short(24), 0, 0, 0)
            : (Int(18), Math.Abs((long)Int(22)), Short(28), Int(30), Int(34), Int(46));
        if (width < 1 || height < 1 || bits is not (1 or 2 or 4 or 8 or 16 or 24 or 32) || colors is < 0 or > 65_536 || pixelsStart < 0)
        {
            throw new InvalidDataException("its header makes no sense");
        }

        PhotoFile.RequireWithinLimit(path, width, height);
        long rowBytes = ((long)width * bits + 31) / 32 * 4;
        long pixelBytes = compression is RunLength8 or RunLength4 ? (uint)packedBytes : rowBytes * height;
        return pixelsStart + pixelBytes <= file.Length ? (width, (int)height, bits) : throw new InvalidDataException("it ends too soon");
    }
}
