using System.Runtime.InteropServices;

namespace Completion.Files;

/// <summary>
/// TIFFs whose samples are not whole bytes, such as a scanner's 12 bits, which libvips refuses. It is shown the file as an 8-bit
/// grey picture with a pixel for each byte, so that it undoes the compression, and the bits are then widened to 16 here.
/// </summary>
internal static class PackedTiff
{
    /// <summary>The picture; null if the file is not of this kind, or is also tiled, planar or predicted.</summary>
    public static VipsImage? TryLoad(Vips vips, PhotoSource source)
    {
        using Stream stream = source.Open();
        var directory = new TiffDirectory(stream, tag => !TiffDirectory.IsPointer(tag));
        long Value(Tag tag, long usual) => directory[tag]?.Number ?? usual;
        int bits = directory[Tag.BitsPerSample]?.Value[0] ?? 1;
        long width = Value(Tag.Width, 0), channels = Value(Tag.SamplesPerPixel, 1);
        bool libvipsReadsIt = bits is 8 or >= 16 || (channels == 1 && bits is 1 or 2 or 4);
        bool isGreyOrRgb = bits > 0 && channels is >= 1 and <= 4 && Value(Tag.Photometric, 0) is Photometric.Grey or Photometric.Rgb;
        bool isPlainStrips = Value(Tag.PlanarConfiguration, 1) == 1 && Value(Tag.Predictor, 1) == 1 && Value(Tag.TileWidth, 0) == 0;
        if (libvipsReadsIt || !isGreyOrRgb || !isPlainStrips || directory.IsBig || stream.Length > int.MaxValue / 2)
        {
            return null;
        }

        SizeLimit.Require(source.Name, width, Value(Tag.Height, 0));
        byte[] file = DisguiseAsBytes([.. source.Bytes], directory, rowBytes: (width * channels * bits + 7) / 8);
        VipsImage bytes = vips.Keep(VipsImage.TiffloadBuffer(file, unlimited: true, access: Access.Sequential, failOn: FailOn.Error));
        byte[] samples = Widen(vips.Samples(bytes), bytes.Height, (int)(width * channels), bits);
        VipsImage pixels = vips.Wrap(samples, (int)width, bytes.Height, (int)channels, 16);
        foreach (string field in (string[])[Keys.Profile, Keys.Xmp, Keys.Iptc])
        {
            pixels = vips.With(pixels, field, bytes.Blob(field));
        }

        pixels = vips.With(pixels, Vips.OrientationField, bytes.Number(Vips.OrientationField) ?? 1);
        return vips.Keep(pixels.Copy(xres: bytes.Xres, yres: bytes.Yres));
    }

    /// <summary>The file with a new directory. That is little-endian, which bits packed into bytes do not mind.</summary>
    private static byte[] DisguiseAsBytes(byte[] file, TiffDirectory directory, long rowBytes)
    {
        static bool DescribesSamples(Tag tag) =>
            tag is Tag.SamplesPerPixel or Tag.ExtraSamples or Tag.SampleFormat or Tag.MinSampleValue or Tag.MaxSampleValue;

        TiffWriter.Empty.CopyTo(file);
        return TiffWriter.Append(file,
        [
            TiffEntry.Of(Tag.Width, (uint)rowBytes),
            TiffEntry.Of(Tag.BitsPerSample, 8),
            TiffEntry.Of(Tag.Photometric, (uint)Photometric.Grey),
            .. directory.Entries.Where(entry => !DescribesSamples(entry.Tag)),
        ]);
    }

    /// <summary>Samples are packed from the highest bit, and each row starts on a byte.</summary>
    private static byte[] Widen(byte[] packed, int rows, int samplesARow, int bits)
    {
        var wide = new byte[rows * samplesARow * sizeof(ushort)];
        uint most = (1u << bits) - 1;
        Cores.Rows(rows, samplesARow, y =>
        {
            Span<ushort> row = MemoryMarshal.Cast<byte, ushort>(wide.AsSpan()).Slice(y * samplesARow, samplesARow);
            int next = y * (packed.Length / rows), heldBits = 0;
            uint held = 0;
            for (int x = 0; x < row.Length; x++)
            {
                for (; heldBits < bits; heldBits += 8)
                {
                    held = held << 8 | packed[next++];
                }

                heldBits -= bits;
                uint sample = (held >> heldBits) & most;
                row[x] = (ushort)((sample * ushort.MaxValue + most / 2) / most);
            }
        });
        return wide;
    }
}
