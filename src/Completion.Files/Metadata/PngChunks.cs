using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;

namespace Completion.Files;

/// <summary>The chunks of a PNG that libvips would drop or rewrite.</summary>
internal sealed class PngChunks
{
    private const int SignatureBytes = 8, HeaderEnd = 33, LongestText = 1 << 20;

    /// <summary>A length and a type come before a chunk's content, and a checksum after it.</summary>
    private const int HeadBytes = 8, FrameBytes = HeadBytes + 4;

    private readonly List<byte> kept = [];

    /// <summary>Walks the file to its end, because EXIF data may follow the pixels, where libvips does not look.</summary>
    public PngChunks(string path, VipsImage loaded)
    {
        foreach (var (type, content) in ReadWanted(path))
        {
            if (type == "eXIf")
            {
                ExifBlock = content;
            }
            else if (type == "acTL")
            {
                Frames = BinaryPrimitives.TryReadInt32BigEndian(content, out int count) ? count : 1;
            }
            else if (!HoldsOtherMetadata(content))
            {
                kept.AddRange(Chunk(type, content));
            }
        }

        ExifBlock ??= RawProfile(loaded, "exif") ?? RawProfile(loaded, "APP1");
        XmpPacket = loaded.Blob(Keys.Xmp) ?? RawProfile(loaded, "xmp");
    }

    /// <summary>The chunks on colour and the comments, whole.</summary>
    public byte[] Kept => [.. kept];

    public byte[]? ExifBlock { get; }

    public byte[]? XmpPacket { get; }

    public int Frames { get; } = 1;

    public static byte[] Add(byte[] png, byte[]? kept, byte[]? exif, byte[]? xmp)
    {
        byte[] chunks =
        [
            .. kept ?? [],
            .. exif is null ? [] : Chunk("eXIf", exif),
            .. xmp is null ? [] : Chunk("iTXt", [.. "XML:com.adobe.xmp\0\0\0\0\0"u8, .. xmp]),
        ];
        return chunks.Length == 0 ? png : [.. png.AsSpan(..HeaderEnd), .. chunks, .. png.AsSpan(HeaderEnd..)];
    }

    private static IEnumerable<(string Type, byte[] Content)> ReadWanted(string path)
    {
        using FileStream file = File.OpenRead(path);
        var head = new byte[HeadBytes];
        for (long start = SignatureBytes, end = file.Length; start + FrameBytes <= end;)
        {
            file.Position = start;
            file.ReadExactly(head);
            long length = BinaryPrimitives.ReadUInt32BigEndian(head);
            string type = Encoding.ASCII.GetString(head, 4, 4);
            start += FrameBytes + length;
            bool isWanted = type is "gAMA" or "cHRM" or "sRGB" or "cICP" or "tEXt" or "zTXt" or "iTXt" or "eXIf" or "acTL";
            if (isWanted && length <= LongestText && start <= end)
            {
                var content = new byte[length];
                file.ReadExactly(content);
                yield return (type, content);
            }
        }
    }

    /// <summary>Such a comment would keep the old orientation and the previews.</summary>
    private static bool HoldsOtherMetadata(ReadOnlySpan<byte> comment) =>
        comment.StartsWith("XML:com.adobe.xmp"u8) || comment.StartsWith("Raw profile type"u8) || comment.StartsWith("exif:"u8);

    /// <summary>A block that GIMP or ImageMagick stored as a comment: its name, its length, then lines of hexadecimal.</summary>
    private static byte[]? RawProfile(VipsImage png, string name)
    {
        string ending = $"-Raw profile type {name}";
        string? field = Array.Find(png.GetFields(), field => field.EndsWith(ending, StringComparison.Ordinal));
        string hex = field is null ? "" : string.Concat((png.Get(field) as string ?? "").Split('\n').Skip(3));
        return hex.Length > 0 && hex.Length % 2 == 0 && hex.All(char.IsAsciiHexDigit) ? Convert.FromHexString(hex) : null;
    }

    private static byte[] Chunk(string type, byte[] content)
    {
        byte[] chunk = [0, 0, 0, 0, .. Encoding.ASCII.GetBytes(type), .. content, 0, 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(chunk, content.Length);
        BinaryPrimitives.WriteUInt32BigEndian(chunk.AsSpan(^4), Crc32.HashToUInt32(chunk.AsSpan(4..^4)));
        return chunk;
    }
}
