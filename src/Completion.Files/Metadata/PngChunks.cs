using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;

namespace Completion.Files;

/// <summary>The chunks of a PNG that libvips would drop or rewrite.</summary>
internal static class PngChunks
{
    private const int SignatureBytes = 8, HeaderEnd = 33, FrameBytes = 12, LongestText = 1 << 20;

    /// <summary>
    /// Walks the file to its end. Returns the chunks on colour and the comments, whole; the EXIF block, which may follow the
    /// pixels, where libvips does not look; and the number of frames.
    /// </summary>
    public static (byte[] Kept, byte[]? Exif, int Frames) Read(string path)
    {
        using FileStream file = File.OpenRead(path);
        using var kept = new MemoryStream();
        var (exif, frames, head) = ((byte[]?)null, 1, new byte[8]);
        for (long start = SignatureBytes, length; start + FrameBytes <= file.Length; start += FrameBytes + length)
        {
            file.Position = start;
            file.ReadExactly(head);
            length = BinaryPrimitives.ReadUInt32BigEndian(head);
            string type = Encoding.ASCII.GetString(head, 4, 4);
            if (type is not ("gAMA" or "cHRM" or "sRGB" or "cICP" or "tEXt" or "zTXt" or "iTXt" or "eXIf" or "acTL")
                || length > Math.Min(LongestText, file.Length - start - FrameBytes))
            {
                continue;
            }

            var content = new byte[length];
            file.ReadExactly(content);
            if (type == "eXIf")
            {
                exif = content;
            }
            else if (type == "acTL")
            {
                frames = BinaryPrimitives.TryReadInt32BigEndian(content, out int count) ? count : 1;
            }
            else if (!content.AsSpan().StartsWith("XML:com.adobe.xmp"u8) && !content.AsSpan().StartsWith("Raw profile type"u8)
                && !content.AsSpan().StartsWith("exif:"u8))
            {
                kept.Write(Chunk(head.AsSpan(4), content));
            }
        }

        return (kept.ToArray(), exif, frames);
    }

    /// <summary>A block that GIMP or ImageMagick stored as a comment: its name, its length, then lines of hexadecimal.</summary>
    public static byte[]? RawProfile(VipsImage png, string name)
    {
        string ending = $"-Raw profile type {name}";
        string? field = Array.Find(png.GetFields(), field => field.EndsWith(ending, StringComparison.Ordinal));
        string hex = field is null ? "" : string.Concat((png.Get(field) as string ?? "").Split('\n').Skip(3));
        return hex.Length > 0 && hex.Length % 2 == 0 && hex.All(char.IsAsciiHexDigit) ? Convert.FromHexString(hex) : null;
    }

    public static byte[] Add(byte[] png, byte[]? kept, byte[]? exif, byte[]? xmp)
    {
        byte[] chunks =
        [
            .. kept ?? [],
            .. exif is null ? [] : Chunk("eXIf"u8, exif),
            .. xmp is null ? [] : Chunk("iTXt"u8, [.. "XML:com.adobe.xmp\0\0\0\0\0"u8, .. xmp]),
        ];
        return chunks.Length == 0 ? png : [.. png.AsSpan(..HeaderEnd), .. chunks, .. png.AsSpan(HeaderEnd..)];
    }

    private static byte[] Chunk(ReadOnlySpan<byte> type, byte[] content)
    {
        byte[] chunk = [0, 0, 0, 0, .. type, .. content, 0, 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(chunk, content.Length);
        BinaryPrimitives.WriteUInt32BigEndian(chunk.AsSpan(^4), Crc32.HashToUInt32(chunk.AsSpan(4..^4)));
        return chunk;
    }
}
