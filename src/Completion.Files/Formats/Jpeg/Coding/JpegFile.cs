namespace Completion.Files;

/// <summary>The kinds of segment that are looked at.</summary>
internal static class JpegMarker
{
    public const byte App0 = 0xE0, App1 = 0xE1, App2 = 0xE2, App11 = 0xEB, App13 = 0xED, App14 = 0xEE, App15 = 0xEF;
    public const byte Baseline = 0xC0, Extended = 0xC1, Progressive = 0xC2;
    public const byte HuffmanTable = 0xC4, FirstRestart = 0xD0, StartOfImage = 0xD8, EndOfImage = 0xD9, StartOfScan = 0xDA;
    public const byte QuantizationTable = 0xDB, RestartInterval = 0xDD, Comment = 0xFE;

    /// <summary>The marker that ends a scan's restart interval of this index.</summary>
    public static byte Restart(int index) => (byte)(FirstRestart + index % 8);
}

/// <summary>A segment of a JPEG. Its content begins at <paramref name="Position"/> in the file.</summary>
internal sealed record JpegSegment(byte Marker, ReadOnlyMemory<byte> Content, int Position = 0)
{
    /// <summary>The most that a segment holds, with its label.</summary>
    public const int MostBytes = 65_533;

    public static byte[] Of(byte marker, ReadOnlySpan<byte> content) => [0xFF, marker, .. BigEndian.Of16(content.Length + 2), .. content];

    public static byte[] Join(IEnumerable<JpegSegment> segments) => [.. segments.SelectMany(one => Of(one.Marker, one.Content.Span))];

    public bool Is(byte marker, ReadOnlySpan<byte> label) => Marker == marker && Content.Span.StartsWith(label);

    public bool Holds(ReadOnlySpan<byte> text) => Content.Span.IndexOf(text) >= 0;
}

/// <summary>
/// The segments of a JPEG (ITU-T T.81, annex B), and where its picture ends. Stray bytes are passed over, as libjpeg does.
/// </summary>
internal sealed class JpegFile
{
    public JpegFile(ReadOnlyMemory<byte> file)
    {
        ReadOnlySpan<byte> bytes = file.Span;
        Bytes = file;
        for (int at = 2; at < bytes.Length && bytes[at..^1].IndexOf((byte)0xFF) is >= 0 and int gap;)
        {
            at += gap + 1;
            byte marker = bytes[at];
            if (marker == JpegMarker.EndOfImage)
            {
                Bytes = file[..(at + 1)];
                return;
            }

            // The others are padding, or stand alone within the coded data.
            int length = (int)BigEndian.At(bytes, at + 1, 2);
            bool hasContent = marker is >= 0xC0 and not (0xFF or (>= JpegMarker.FirstRestart and <= JpegMarker.StartOfImage));
            if (hasContent && length >= 2 && at + length < bytes.Length)
            {
                Segments.Add(new JpegSegment(marker, file.Slice(at + 3, length - 2), at + 3));
                at += 1 + length;
            }
        }
    }

    public static ReadOnlySpan<byte> Signature => [0xFF, JpegMarker.StartOfImage, 0xFF];

    public List<JpegSegment> Segments { get; } = [];

    /// <summary>The picture, without whatever follows it.</summary>
    public ReadOnlyMemory<byte> Bytes { get; }

    /// <summary>Whether it has its end marker, and nothing between its segments but the coded data of scans.</summary>
    public bool IsTight
    {
        get
        {
            const int MarkerAndLength = 4;
            int? end = 2;
            foreach (JpegSegment segment in Segments)
            {
                if (segment.Position - MarkerAndLength > end)
                {
                    return false;
                }

                end = segment.Marker == JpegMarker.StartOfScan ? null : segment.Position + segment.Content.Length;
            }

            return end is null && Bytes.Span is [.., 0xFF, JpegMarker.EndOfImage];
        }
    }

    /// <summary>A JPEG with these segments first, in place of any JFIF header.</summary>
    public static byte[] WithHeader(byte[] jpeg, ReadOnlySpan<byte> segments, ReadOnlySpan<byte> trailer = default)
    {
        int rest = jpeg[3] == JpegMarker.App0 ? 4 + (int)BigEndian.At(jpeg, 4, 2) : 2;
        return [.. jpeg.AsSpan(..2), .. segments, .. jpeg.AsSpan(rest..), .. trailer];
    }
}
