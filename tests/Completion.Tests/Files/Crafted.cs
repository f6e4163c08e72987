using System.Runtime.InteropServices;
using System.Text;
using Completion.Files;

namespace Completion.Tests.Files;

/// <summary>Files put together byte by byte, of kinds that libvips does not write.</summary>
internal static class Crafted
{
    public const string Adobe = "xmlns:hdrgm='http://ns.adobe.com/hdr-gain-map/1.0/' hdrgm:Version='1.0'";

    public static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    public static byte[] Raw<T>(IEnumerable<T> values)
        where T : struct => MemoryMarshal.AsBytes(values.ToArray().AsSpan()).ToArray();

    public static bool Holds(this byte[] file, string text) => file.IndexOf(Bytes(text)) >= 0;

    public static byte[] Packet(string attributes, string elements = "") => Bytes(
        "<x:xmpmeta xmlns:x='adobe:ns:meta/'><rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>"
        + $"<rdf:Description rdf:about='' {attributes}>{elements}</rdf:Description></rdf:RDF></x:xmpmeta>");

    public static byte[] Segment(int marker, byte[] content) =>
        [0xFF, (byte)marker, (byte)((content.Length + 2) >> 8), (byte)(content.Length + 2), .. content];

    public static byte[] XmpSegment(byte[] packet) => Segment(0xE1, [.. "http://ns.adobe.com/xap/1.0/\0"u8, .. packet]);

    public static byte[] ExifSegment(params TiffEntry[] tags) =>
        Segment(0xE1, [.. "Exif\0\0"u8, .. TiffWriter.Append(TiffWriter.Empty, tags)]);

    public static byte[] Jpeg(NetVips.Image pixels, params byte[][] segments) =>
        [0xFF, 0xD8, .. segments.SelectMany(segment => segment), .. pixels.JpegsaveBuffer(98, keep: NetVips.Enums.ForeignKeep.None)[2..]];

    public static TiffEntry Shorts(Tag tag, params long[] values) => TiffEntry.OfShorts(tag, values);

    public static TiffEntry Text(Tag tag, string text) => new(tag, TiffType.Ascii, Bytes(text + '\0'));

    public static TiffEntry Pointer(Tag tag, params TiffEntry[] children) => TiffEntry.Of(tag, 0) with { Children = [.. children] };

    /// <summary>An uncompressed TIFF of unsigned grey or RGB samples, unless the tags say otherwise.</summary>
    public static byte[] Tiff(int width, int height, int channels, int bits, byte[] samples, params TiffEntry[] tags) =>
        WithFirstPage([.. TiffWriter.Empty], width, height, channels, bits, samples, tags);

    /// <summary>The TIFF with another page before those that it has.</summary>
    public static byte[] WithFirstPage(byte[] tiff, int width, int height, int channels, int bits, byte[] samples, params TiffEntry[] tags)
    {
        byte[] file = TiffWriter.Append([.. tiff, .. samples],
        [
            .. tags, Shorts(Tag.Width, width), Shorts(Tag.Height, height), Shorts(Tag.SamplesPerPixel, channels),
            Shorts(Tag.BitsPerSample, [.. Enumerable.Repeat(bits, channels)]), Shorts(Tag.Photometric, channels < 3 ? 1 : 2),
            TiffEntry.Of(Tag.StripOffsets, (uint)tiff.Length), TiffEntry.Of(Tag.StripByteCounts, (uint)samples.Length),
        ]);
        tiff.AsSpan(4, 4).CopyTo(file.AsSpan(^4));
        return file;
    }

    public static byte[] Box(string type, params byte[][] contents) =>
        [.. BigEndian.Of32(8 + contents.Sum(content => content.Length)), .. Bytes(type), .. contents.SelectMany(content => content)];

    /// <summary>A Photoshop file of one merged picture, from its planes.</summary>
    public static byte[] Psd(int width, int height, int channels, int bits, int mode, byte[] planes) =>
    [
        .. "8BPS"u8, 0, 1, .. new byte[6], .. BigEndian.Of16(channels), .. BigEndian.Of32(height), .. BigEndian.Of32(width),
        .. BigEndian.Of16(bits), .. BigEndian.Of16(mode), .. new byte[14], .. planes,
    ];
}
