using System.Runtime.InteropServices;
using NetVips;

namespace Completion.Files;

/// <summary>
/// TIFFs whose samples are not whole bytes, such as a scanner's 12 bits, which libvips refuses. It is shown the file as an 8-bit
/// grey picture with a pixel for each byte, so that it undoes the compression, and the bits are then widened to 16 here.
/// </summary>
internal static class PackedTiff
{
    private const ushort Width = 0x100, Height = 0x101, Bits = 0x102, Photometric = 0x106, Channels = 0x115, Planes = 0x11C;
    private const ushort Predictor = 0x13D, TileWidth = 0x142, ExtraSamples = 0x152, SampleFormat = 0x153;
    private const ushort LeastValue = 0x118, MostValue = 0x119, Grey = 1, Rgb = 2;

    /// <summary>The picture; null if the file is not of this kind, or is also tiled, planar or predicted.</summary>
    public static VipsImage? TryLoad(Vips vips, string path)
    {
        using FileStream stream = File.OpenRead(path);
        List<TiffTag> tags = new TiffDirectory(stream, tag => !TiffDirectory.IsPointer(tag)).Tags;
        long Value(ushort number, long usual) => tags.Find(tag => tag.Tag == number)?.Number ?? usual;
        int bits = tags.Find(tag => tag.Tag == Bits)?.Value[0] ?? 1;
        long width = Value(Width, 0), channels = Value(Channels, 1), colors = Value(Photometric, 0);
        if (bits is 0 or 8 or >= 16 || (channels == 1 && bits is 1 or 2 or 4) || colors is not (Grey or Rgb) || channels is < 1 or > 4
            || (Value(Planes, 1), Value(Predictor, 1), Value(TileWidth, 0)) != (1, 1, 0) || stream.Length > int.MaxValue / 2)
        {
            return null;
        }

        PhotoFile.RequireWithinLimit(path, width, Value(Height, 0));
        byte[] file = File.ReadAllBytes(path);
        "II*\0"u8.CopyTo(file);
        file = TiffDirectory.Append(file,
        [
            TiffTag.Of(Width, (uint)((width * channels * bits + 7) / 8)), TiffTag.Of(Bits, 8), TiffTag.Of(Photometric, Grey),
            .. tags.Where(tag => tag.Tag is not (Channels or ExtraSamples or SampleFormat or LeastValue or MostValue)),
        ]);
        VipsImage bytes = vips.Keep(VipsImage.TiffloadBuffer(file, unlimited: true, access: Access.Sequential, failOn: FailOn.Error));
        byte[] samples = Widen(vips.Samples(bytes), bytes.Height, (int)(width * channels), bits);
        VipsImage pixels = vips.Wrap(samples, (int)width, bytes.Height, (int)channels, 16);
        foreach (string field in (string[])[Keys.Profile, Keys.Xmp, Keys.Iptc])
        {
            pixels = vips.With(pixels, field, bytes.Blob(field));
        }

        pixels = vips.Keep(pixels.Mutate(image => image.Set(GValue.GIntType, "orientation", bytes.Get("orientation"))));
        return vips.Keep(pixels.Copy(xres: bytes.Xres, yres: bytes.Yres));
    }

    /// <summary>Samples are packed from the highest bit, and each row starts on a byte.</summary>
    private static byte[] Widen(byte[] packed, int rows, int samplesARow, int bits)
    {
        var wide = new byte[rows * samplesARow * sizeof(ushort)];
        uint most = (1u << bits) - 1;
        Cores.Rows(rows, samplesARow, y =>
        {
            Span<ushort> row = MemoryMarshal.Cast<byte, ushort>(wide.AsSpan()).Slice(y * samplesARow, samplesARow);
            uint held = 0;
            for (int x = 0, next = y * (packed.Length / rows), count = 0; x < row.Length; x++)
            {
                for (; count < bits; count += 8)
                {
                    held = held << 8 | packed[next++];
                }

                count -= bits;
                row[x] = (ushort)(((held >> count & most) * ushort.MaxValue + most / 2) / most);
            }
        });
        return wide;
    }
}
