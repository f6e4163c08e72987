using System.Xml.Linq;

namespace Completion.Files;

/// <summary>
/// The second JPEG of an HDR photo, as Google (Ultra HDR), Apple and ISO 21496-1 store it. libvips can read and write Ultra HDR, but
/// only by encoding the whole file itself, with none of the metadata that we carry.
/// </summary>
internal static class JpegGainMap
{
    public const string Name = "HDR gain map";

    private const int Quality = 95;

    private static readonly XNamespace
        Adobe = "http://ns.adobe.com/hdr-gain-map/1.0/",
        Container = "http://ns.google.com/photos/1.0/container/",
        Item = "http://ns.google.com/photos/1.0/container/item/";

    public static ReadOnlySpan<byte> IsoLabel => "urn:iso:std:iso:ts:21496:-1\0"u8;

    /// <summary>Whether a picture is a gain map or, if it is the primary one, announces one.</summary>
    public static bool Is(JpegFile picture) =>
        picture.Segments.Exists(segment => IsAdobes(segment) || IsIsos(segment) || segment.Holds("aux:hdrgainmap"u8));

    /// <summary>
    /// The map for the photo as it is now, with its own metadata. Null if it cannot be decoded. If its blocks cannot be kept, the
    /// reason is told, unless that is margins: with those the map has another scale.
    /// </summary>
    public static byte[]? Follow(Image photo, byte[] stored, Action<string> refused) => Vips.Try(() =>
    {
        int orientation = photo.Metadata.Orientation;
        using var vips = new Vips();
        VipsImage map = vips.Load("jpegload", stored, [], FailOn.Error);
        if ((long)map.Width * map.Height > Image.MostPixels || map.Bands > 3)
        {
            return null;
        }

        Image upright = vips.ToPhoto(vips.Upright(map, orientation)), filled = GainMap.Follow(upright, photo);
        if (orientation == 1 && filled == upright)
        {
            return stored;
        }

        var original = new JpegFile(stored);
        if (photo.OriginalFrame == photo.Frame)
        {
            var move = FrameChange.Turn(orientation, (filled.Width, filled.Height));
            try
            {
                return JpegRecoder.Recode(original, move, filled, filled.Changes(), IsOwn).File;
            }
            catch (InvalidDataException reason)
            {
                refused(reason.Message);
            }
        }

        byte[] encoded = vips.Wrap(filled).JpegsaveBuffer(Quality, subsampleMode: ForeignSubsample.Off, keep: ForeignKeep.None);
        return JpegFile.WithHeader(encoded, JpegSegment.Join(original.Segments.Where(IsOwn)));
    });

    /// <summary>The primary picture's XMP, which announces the map if that is of Google's kind.</summary>
    public static byte[]? Announce(byte[]? xmp, byte[] map)
    {
        if (!new JpegFile(map).Segments.Exists(IsAdobes))
        {
            return xmp;
        }

        static XElement Entry(string semantic, int? length) => new(XmpPacket.Rdf + "li",
            new XAttribute(XmpPacket.Rdf + "parseType", "Resource"),
            new XElement(Container + "Item",
                new XAttribute(Item + "Semantic", semantic),
                new XAttribute(Item + "Mime", "image/jpeg"),
                length is null ? null : new XAttribute(Item + "Length", length)));

        var entries = new XElement(XmpPacket.Rdf + "Seq", Entry("Primary", null), Entry("GainMap", map.Length));
        XmpPacket packet = XmpPacket.Parse(xmp) ?? new XmpPacket();
        packet.Describe(
            XmpPacket.Prefix("hdrgm", Adobe), XmpPacket.Prefix("Container", Container), XmpPacket.Prefix("Item", Item),
            new XAttribute(Adobe + "Version", "1.0"),
            new XElement(Container + "Directory", entries));
        return packet.ToBytes();
    }

    /// <summary>The segment by which the primary picture announces a map of ISO's kind: two version numbers of zero.</summary>
    public static byte[] IsoSegment(byte[] map) =>
        new JpegFile(map).Segments.Exists(IsIsos) ? JpegSegment.Of(JpegMarker.App2, [.. IsoLabel, 0, 0, 0, 0]) : [];

    private static bool IsOwn(JpegSegment segment) =>
        segment.Marker is JpegMarker.App0 or JpegMarker.App2 || segment.Is(JpegMarker.App1, JpegXmp.Label);

    private static bool IsAdobes(JpegSegment segment) => segment.Marker == JpegMarker.App1 && segment.Holds("hdr-gain-map"u8);

    private static bool IsIsos(JpegSegment segment) => segment.Is(JpegMarker.App2, IsoLabel);
}
