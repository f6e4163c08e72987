using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace Completion.Files;

/// <summary>XMP packets.</summary>
internal static class Xmp
{
    private static readonly XName Orientation = "{http://ns.adobe.com/tiff/1.0/}Orientation";

    private static readonly XName[] Previews =
    [
        "{http://ns.adobe.com/xap/1.0/}Thumbnails",
        "{http://ns.google.com/photos/1.0/image/}Data",
        "{http://ns.google.com/photos/1.0/depthmap/}Data",
    ];

    /// <summary>The packet, saying "upright" and holding no preview; null if it needs that mended but is not XML.</summary>
    public static byte[]? Clean(byte[]? packet)
    {
        ReadOnlySpan<byte> text = packet.AsSpan().TrimEnd((byte)0);
        if (text.IndexOf(":Orientation"u8) < 0 && text.IndexOf(":Thumbnails"u8) < 0 && text.IndexOf(":Data"u8) < 0)
        {
            return packet;
        }

        try
        {
            return Mend(text.ToArray());
        }
        catch (XmlException)
        {
            return null;
        }
    }

    private static byte[] Mend(byte[] packet)
    {
        using var reader = XmlReader.Create(new MemoryStream(packet));
        var document = XDocument.Load(reader, LoadOptions.PreserveWhitespace);

        // A property may be written as an element or as an attribute.
        document.Descendants().Where(element => Previews.Contains(element.Name)).Remove();
        document.Descendants().Attributes().Where(attribute => Previews.Contains(attribute.Name)).Remove();
        document.Descendants(Orientation).ToList().ForEach(element => element.Value = "1");
        document.Descendants().Attributes(Orientation).ToList().ForEach(attribute => attribute.Value = "1");
        return Encoding.UTF8.GetBytes(document.ToString(SaveOptions.DisableFormatting));
    }
}
