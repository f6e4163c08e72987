namespace Completion.Files;

/// <summary>
/// EXIF blocks, as bare TIFF structures. They are patched in place and never repacked, because makers' notes point into the
/// block by absolute offsets, and because libexif drops the tags that it does not know.
/// </summary>
internal static class Exif
{
    private const ushort Orientation = 0x112, XResolution = 0x11A, YResolution = 0x11B;
    private const ushort ThumbnailStart = 0x201, ThumbnailLength = 0x202, StripOffsets = 0x111, StripByteCounts = 0x117;
    private const ushort PixelsAcross = 0xA002, PixelsDown = 0xA003, MakerNote = 0x927C;

    /// <summary>What comes before the block in a JPEG, and in libvips.</summary>
    public static ReadOnlySpan<byte> Prefix => "Exif\0\0"u8;

    /// <summary>A copy that says "upright", gives the upright size and holds no preview; null if it is unreadable.</summary>
    public static byte[]? Clean(byte[]? stored, PhotoFile file)
    {
        byte[] block = stored is null ? [] : stored[(stored.AsSpan().StartsWith(Prefix) ? Prefix.Length : 0)..];
        var first = new TiffDirectory(new MemoryStream(block), _ => true);
        if (first.Tags.Count == 0)
        {
            return null;
        }

        List<TiffTag> tags = [.. first.Tags, .. first.Tags.SelectMany(tag => tag.Children ?? [])];
        byte[]? ValueOf(ushort number) => tags.Find(tag => tag.Tag == number)?.Value;
        foreach (TiffTag tag in tags)
        {
            byte[]? value = tag.Tag switch
            {
                Orientation => BitConverter.GetBytes(1),
                PixelsAcross => BitConverter.GetBytes(file.UprightSize.Width),
                PixelsDown => BitConverter.GetBytes(file.UprightSize.Height),
                XResolution when file.IsTurned => ValueOf(YResolution),
                YResolution when file.IsTurned => ValueOf(XResolution),
                _ => null,
            };
            for (int i = 0, word = Math.Min(4, tag.Value.Length); value?.Length >= tag.Value.Length && i < tag.Value.Length; i++)
            {
                block[tag.Position + i] = value[first.IsBigEndian ? Math.Min(i ^ (word - 1), value.Length - 1) : i];
            }
        }

        EraseThumbnail(block, (int)Math.Min(first.LinkPosition, block.Length));
        EraseJpegs(block);
        return block;
    }

    /// <summary>The block for the camera's tags in a TIFF file, where they stand among those that describe the pixels.</summary>
    public static byte[]? FromTiff(string path)
    {
        using FileStream stream = File.OpenRead(path);
        TiffTag[] tags = [.. Movable(stream)];
        return tags.Length == 0 ? null : TiffDirectory.Append("II*\0\0\0\0\0"u8, tags);
    }

    public static bool HasMakerNote(byte[]? block) => new TiffDirectory(new MemoryStream(block ?? []), _ => true).Tags
        .Exists(tag => tag.Children?.Exists(child => child.Tag == MakerNote) == true);

    /// <summary>The tags that stay true in another place. A maker's note does not: its offsets cannot be mended.</summary>
    public static IEnumerable<TiffTag> Movable(Stream tiff) => new TiffDirectory(tiff, DescribesThePhoto).Tags
        .Select(tag => tag with { Children = tag.Children?.FindAll(child => child.Tag != MakerNote) });

    /// <summary>Name, description, make, model, software, date, artist, computer, rating, copyright, Windows' texts.</summary>
    private static bool DescribesThePhoto(ushort tag) => TiffDirectory.IsPointer(tag)
        || tag is (>= 0x10D and <= 0x110) or 0x131 or 0x132 or 0x13B or 0x13C or 0x4746 or 0x4749 or 0x8298
            or (>= 0x9C9B and <= 0x9C9F);

    /// <summary>Blanks the picture that the second directory describes, and unlinks that directory.</summary>
    private static void EraseThumbnail(byte[] block, int link)
    {
        if (link + 4 > block.Length)
        {
            return;
        }

        byte[] secondFirst = [.. block];
        block.AsSpan(link, 4).CopyTo(secondFirst.AsSpan(4));
        List<TiffTag> tags = new TiffDirectory(new MemoryStream(secondFirst), _ => true).Tags;
        long start = tags.Find(tag => tag.Tag is ThumbnailStart or StripOffsets)?.Number ?? 0;
        long length = tags.Find(tag => tag.Tag is ThumbnailLength or StripByteCounts)?.Number ?? 0;
        if (start > link && start < block.Length)
        {
            block.AsSpan((int)start, (int)Math.Min(length, block.Length - start)).Clear();
        }

        block.AsSpan(link, 4).Clear();
    }

    /// <summary>Makers' notes hide further previews, each maker in its own way, but always as a JPEG.</summary>
    private static void EraseJpegs(Span<byte> block)
    {
        while (block.IndexOf([(byte)0xFF, (byte)0xD8, (byte)0xFF]) is >= 0 and int start)
        {
            block = block[start..];
            bool isJpeg = block is [_, _, _, 0xDB or 0xC0 or 0xC4 or (>= 0xE0 and <= 0xEF), ..];
            int end = isJpeg ? block.IndexOf([(byte)0xFF, (byte)0xD9]) : 0;
            block[..Math.Max(0, end)].Clear();
            block = block[3..];
        }
    }
}
