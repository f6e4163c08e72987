using System.Buffers.Binary;

namespace Completion.Files;

/// <summary>One tag of a <see cref="TiffDirectory"/>.</summary>
/// <param name="Tag">Its number.</param>
/// <param name="Type">TIFF's code for the type of its values.</param>
/// <param name="Value">The values, little-endian.</param>
/// <param name="Position">Where they lay in the stream.</param>
/// <param name="Children">The directory that it points to, for the EXIF, GPS and interoperability tags.</param>
internal sealed record TiffTag(ushort Tag, ushort Type, byte[] Value, long Position, List<TiffTag>? Children = null)
{
    public uint Number => Value.Length switch
    {
        2 => BinaryPrimitives.ReadUInt16LittleEndian(Value),
        4 => BinaryPrimitives.ReadUInt32LittleEndian(Value),
        _ => 0,
    };

    public static TiffTag Of(ushort tag, uint number) => new(tag, TiffDirectory.Long, BitConverter.GetBytes(number), 0);
}

/// <summary>
/// The first directory of a TIFF structure (TIFF 6.0, section 2), which is also the layout of an EXIF block. Whatever is
/// damaged is left out, and a BigTIFF reads as empty: metadata never stops a photo from loading.
/// </summary>
internal sealed class TiffDirectory
{
    public const ushort Long = 4;

    private const int EntryBytes = 12;
    private const ushort ExifPointer = 0x8769, GpsPointer = 0x8825, InteropPointer = 0xA005;

    private readonly Stream stream;

    /// <summary>Sound tags do not overlap, so together they are no longer than the stream. Looping ones soon are.</summary>
    private long bytesLeft;

    public TiffDirectory(Stream stream, Func<ushort, bool> isWanted)
    {
        (this.stream, bytesLeft) = (stream, 2 * stream.Length);
        IsBigEndian = Read(0, 1, 1) is [(byte)'M'];
        long start = Number(2, 2) == 42 ? Number(4, 4) : 0;
        LinkPosition = start == 0 ? 0 : start + 2 + EntryBytes * Number(start, 2);
        Tags = ReadTags(start, isWanted, depth: 0);
    }

    public List<TiffTag> Tags { get; }

    public bool IsBigEndian { get; }

    /// <summary>Where the pointer to the next directory lies; 0 if not even this one was found.</summary>
    public long LinkPosition { get; }

    public static bool IsPointer(ushort tag) => tag is ExifPointer or GpsPointer or InteropPointer;

    /// <summary>A little-endian TIFF structure with a new first directory. Of two equal tags, the earlier wins.</summary>
    public static byte[] Append(ReadOnlySpan<byte> tiff, IEnumerable<TiffTag> tags)
    {
        using var tail = new MemoryStream();
        using var writer = new BinaryWriter(tail);
        uint start = Write(writer, tiff.Length, [.. tags]);
        byte[] whole = [.. tiff, .. tail.ToArray()];
        BinaryPrimitives.WriteUInt32LittleEndian(whole.AsSpan(4), start);
        return whole;
    }

    private static uint Write(BinaryWriter writer, long origin, List<TiffTag> tags)
    {
        uint Place(byte[] bytes)
        {
            writer.Write(new byte[(origin + writer.BaseStream.Position) % 2]);
            long position = origin + writer.BaseStream.Position;
            writer.Write(bytes);
            return (uint)position;
        }

        tags = [.. tags.DistinctBy(tag => tag.Tag).OrderBy(tag => tag.Tag)];
        uint[] values = [.. tags.Select(tag =>
            tag.Children is not null ? Write(writer, origin, tag.Children)
            : tag.Value.Length > 4 ? Place(tag.Value)
            : BinaryPrimitives.ReadUInt32LittleEndian([.. tag.Value, 0, 0, 0, 0]))];
        uint start = Place([]);
        writer.Write((ushort)tags.Count);
        foreach (var (tag, value) in tags.Zip(values))
        {
            writer.Write(tag.Tag);
            writer.Write(tag.Children is null ? tag.Type : Long);
            writer.Write(tag.Value.Length / SizeOf(tag.Type));
            writer.Write(value);
        }

        writer.Write(0);
        return start;
    }

    private static int SizeOf(ushort type) => type switch { 3 or 8 => 2, 4 or 9 or 11 or 13 => 4, 5 or 10 or 12 => 8, _ => 1 };

    private List<TiffTag> ReadTags(long start, Func<ushort, bool> isWanted, int depth)
    {
        List<TiffTag> tags = [];
        for (long i = 0, count = start < 8 || depth > 2 ? 0 : Number(start, 2); i < count && bytesLeft > 0; i++)
        {
            long entry = start + 2 + i * EntryBytes;
            var (tag, type) = ((ushort)Number(entry, 2), (ushort)Number(entry + 2, 2));
            long length = Number(entry + 4, 4) * SizeOf(type), position = length <= 4 ? entry + 8 : Number(entry + 8, 4);
            bool isFraction = type is 5 or 10;
            if (isWanted(tag) && Read(position, length, isFraction ? 4 : SizeOf(type)) is { Length: > 0 } value)
            {
                var found = new TiffTag(tag, type, value, position);
                tags.Add(IsPointer(tag) ? found with { Children = ReadTags(found.Number, _ => true, depth + 1) } : found);
            }
        }

        return tags;
    }

    private long Number(long position, int size) => new TiffTag(0, 0, Read(position, size, size), position).Number;

    private byte[] Read(long position, long length, int wordSize)
    {
        if (position + length > stream.Length || length > Math.Min(bytesLeft, 1 << 24))
        {
            bytesLeft--;
            return [];
        }

        var bytes = new byte[length];
        (stream.Position, bytesLeft) = (position, bytesLeft - length);
        stream.ReadExactly(bytes);
        for (int i = 0; IsBigEndian && i < length; i += wordSize)
        {
            bytes.AsSpan(i, wordSize).Reverse();
        }

        return bytes;
    }
}
