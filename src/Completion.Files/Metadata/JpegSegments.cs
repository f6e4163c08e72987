using System.Buffers.Binary;

namespace Completion.Files;

/// <summary>The parts of a JPEG's header that libvips does not expose, or would rewrite.</summary>
internal static class JpegSegments
{
    /// <summary>The most that a segment holds, after its label.</summary>
    public const int MostBytes = 65_504;

    /// <summary>The most that the EXIF segment holds, whose label is the shortest.</summary>
    public const int MostExifBytes = 65_527;

    private const byte App0 = 0xE0, App1 = 0xE1, App13 = 0xED, QuantizationTable = 0xDB, StartOfScan = 0xDA;

    /// <summary>The sum of the standard's luminance table (ITU-T T.81, table K.1), which is libjpeg's at quality 50.</summary>
    private const double StandardTableSum = 3688;

    private static ReadOnlySpan<byte> IptcResource => "8BIM\u0004\u0004"u8;

    /// <summary>The libjpeg quality whose luminance table is as fine as the file's. Meant for qualities over 50.</summary>
    public static byte? ReadQuality(string path)
    {
        using FileStream file = File.OpenRead(path);
        var head = new byte[4];
        var table = new byte[65];
        file.Position = 2;
        while (file.Read(head) == head.Length && head is [0xFF, not StartOfScan, ..])
        {
            long next = file.Position + Math.Max(0, BinaryPrimitives.ReadUInt16BigEndian(head.AsSpan(2)) - 2);
            if (head[1] == QuantizationTable && file.Read(table) == table.Length && table[0] == 0)
            {
                // libjpeg scales the table by (100 − quality) / 50, and keeps every step at 1 or more.
                int sum = table.Sum(step => step);
                return (byte)(sum == 64 ? 100 : Math.Clamp(Math.Round(100 - 50 * sum / StandardTableSum), 1, 99));
            }

            file.Position = next;
        }

        return null;
    }

    /// <summary>The IPTC records among Photoshop's resources. The others, a thumbnail among them, are left behind.</summary>
    public static byte[]? UnwrapIptc(ReadOnlySpan<byte> resources)
    {
        if (resources.IndexOf(IptcResource) is not (>= 0 and int start)
            || resources[(start + IptcResource.Length)..] is not [var nameLength, ..] rest)
        {
            return null;
        }

        // The name is padded to an even length, and the length of the records follows.
        rest = rest[Math.Min(rest.Length, (nameLength + 2) & ~1)..];
        return BinaryPrimitives.TryReadUInt32BigEndian(rest, out uint length) && length <= rest.Length - 4
            ? rest.Slice(4, (int)length).ToArray()
            : null;
    }

    /// <summary>The file with its resolution in pixels an inch, and those of the blocks that fit in a segment.</summary>
    public static byte[] Add(byte[] jpeg, (double Across, double Down)? resolution, byte[]? exif, byte[]? xmp, byte[]? iptc)
    {
        static byte[] Density(double perInch) => TwoBytes((int)Math.Clamp(Math.Round(perInch), 1, ushort.MaxValue));
        int rest = jpeg[3] == App0 ? 4 + BinaryPrimitives.ReadUInt16BigEndian(jpeg.AsSpan(4)) : 2;
        byte[] units = resolution is var (across, down) ? [1, .. Density(across), .. Density(down)] : [0, 0, 1, 0, 1];
        byte[] segments =
        [
            .. Segment(App0, [.. "JFIF\0"u8, 1, 1, .. units, 0, 0]),
            .. exif is { Length: <= MostExifBytes } ? Segment(App1, [.. Exif.Prefix, .. exif]) : [],
            .. xmp is { Length: <= MostBytes } ? Segment(App1, [.. "http://ns.adobe.com/xap/1.0/\0"u8, .. xmp]) : [],
            .. iptc is { Length: <= MostBytes } ? Segment(App13, WrapIptc(iptc)) : [],
        ];
        return [.. jpeg.AsSpan(..2), .. segments, .. jpeg.AsSpan(rest..)];
    }

    private static byte[] WrapIptc(byte[] records) =>
        [.. "Photoshop 3.0\0"u8, .. IptcResource, 0, 0, 0, 0, .. TwoBytes(records.Length), .. records, .. new byte[records.Length % 2]];

    private static byte[] TwoBytes(int value) => [(byte)(value >> 8), (byte)value];

    private static byte[] Segment(byte marker, byte[] content) => [0xFF, marker, .. TwoBytes(content.Length + 2), .. content];
}
