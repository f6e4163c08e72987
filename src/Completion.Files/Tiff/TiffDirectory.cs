namespace Completion.Files;

/// <summary>
/// The first directory of a TIFF structure (TIFF 6.0, section 2), which is also the layout of an EXIF block. Whatever is
/// damaged is left out, and a BigTIFF reads as empty: metadata never stops a photo from loading.
/// </summary>
internal sealed class TiffDirectory
{
    private const int Magic = 42, HeaderBytes = 8, EntryBytes = 12, LongestValue = 1 << 24, DeepestNesting = 2;

    private readonly Stream stream;

    /// <summary>Sound entries do not overlap, so together they are no longer than the stream. Looping ones soon are.</summary>
    private long bytesLeft;

    public TiffDirectory(byte[] structure)
        : this(new MemoryStream(structure), _ => true)
    {
    }

    public TiffDirectory(Stream stream, Func<Tag, bool> isWanted)
    {
        (this.stream, bytesLeft) = (stream, 2 * stream.Length);
        IsBigEndian = Read(0, 1, TiffType.Byte) is [(byte)'M'];
        long start = ReadShort(2) == Magic ? ReadLong(4) : 0;
        LinkPosition = start == 0 ? 0 : start + 2 + EntryBytes * ReadShort(start);
        Entries = ReadEntries(start, isWanted, depth: 0);
    }

    public List<TiffEntry> Entries { get; }

    /// <summary>The entries, then those of the directories that they point to.</summary>
    public IEnumerable<TiffEntry> WithChildren => Entries.Concat(Entries.SelectMany(entry => entry.Children ?? []));

    public bool IsBigEndian { get; }

    /// <summary>Where the pointer to the next directory lies; 0 if not even this one was found.</summary>
    public long LinkPosition { get; }

    public TiffEntry? this[Tag tag] => WithChildren.FirstOrDefault(entry => entry.Tag == tag);

    public static bool IsPointer(Tag tag) => tag is Tag.ExifPointer or Tag.GpsPointer or Tag.InteropPointer;

    private List<TiffEntry> ReadEntries(long start, Func<Tag, bool> isWanted, int depth)
    {
        List<TiffEntry> entries = [];
        int count = start < HeaderBytes || depth > DeepestNesting ? 0 : ReadShort(start);
        for (int i = 0; i < count && bytesLeft > 0; i++)
        {
            // A tag, a type, a count, and then the values if they fit in four bytes, or else their place.
            long at = start + 2 + i * EntryBytes;
            var (tag, type) = ((Tag)ReadShort(at), (TiffType)ReadShort(at + 2));
            long length = ReadLong(at + 4) * TiffEntry.SizeOf(type);
            long position = length <= 4 ? at + 8 : ReadLong(at + 8);
            if (isWanted(tag) && Read(position, length, type) is { Length: > 0 } value)
            {
                List<TiffEntry>? children = IsPointer(tag) ? ReadEntries(TiffEntry.ToNumber(value), _ => true, depth + 1) : null;
                entries.Add(new TiffEntry(tag, type, value) { Position = position, Children = children });
            }
        }

        return entries;
    }

    private ushort ReadShort(long position) => (ushort)TiffEntry.ToNumber(Read(position, 2, TiffType.Short));

    private long ReadLong(long position) => TiffEntry.ToNumber(Read(position, 4, TiffType.Long));

    /// <summary>The values at a place, little-endian; none if they lie past the end or are too long to be sound.</summary>
    private byte[] Read(long position, long length, TiffType type)
    {
        if (position + length > stream.Length || length > Math.Min(bytesLeft, LongestValue))
        {
            bytesLeft--;
            return [];
        }

        var bytes = new byte[length];
        stream.Position = position;
        stream.ReadExactly(bytes);
        bytesLeft -= length;
        if (IsBigEndian)
        {
            TiffEntry.SwapBytes(bytes, type);
        }

        return bytes;
    }
}
