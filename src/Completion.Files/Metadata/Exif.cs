namespace Completion.Files;

/// <summary>
/// EXIF blocks, as bare TIFF structures. They are patched in place and never repacked, because makers' notes point into the
/// block by absolute offsets, and because libexif drops the tags that it does not know.
/// </summary>
internal static class Exif
{
    /// <summary>What comes before the block in a JPEG, and in libvips.</summary>
    public static ReadOnlySpan<byte> Prefix => "Exif\0\0"u8;

    /// <summary>A copy that says "upright", gives the upright size and holds no preview; null if it is unreadable.</summary>
    public static byte[]? Clean(byte[]? stored, PhotoFile file)
    {
        byte[] block = WithoutPrefix(stored);
        var first = new TiffDirectory(block);
        if (first.Entries.Count == 0)
        {
            return null;
        }

        foreach (TiffEntry entry in first.WithChildren)
        {
            byte[]? upright = entry.Tag switch
            {
                Tag.Orientation => BitConverter.GetBytes(1),
                Tag.PixelsAcross => BitConverter.GetBytes(file.UprightSize.Width),
                Tag.PixelsDown => BitConverter.GetBytes(file.UprightSize.Height),
                Tag.XResolution when file.IsTurned => first[Tag.YResolution]?.Value,
                Tag.YResolution when file.IsTurned => first[Tag.XResolution]?.Value,
                _ => null,
            };
            if (upright?.Length >= entry.Value.Length)
            {
                Overwrite(block, entry, upright, first.IsBigEndian);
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
        TiffEntry[] entries = [.. Movable(stream)];
        return entries.Length == 0 ? null : TiffWriter.Append(TiffWriter.Empty, entries);
    }

    public static int? OrientationIn(byte[]? stored) => (int?)new TiffDirectory(WithoutPrefix(stored))[Tag.Orientation]?.Number;

    public static bool HasMakerNote(byte[]? block) => new TiffDirectory(block ?? [])[Tag.MakerNote] is not null;

    /// <summary>The entries that stay true in another place. A maker's note does not: its offsets cannot be mended.</summary>
    public static IEnumerable<TiffEntry> Movable(Stream tiff) => new TiffDirectory(tiff, DescribesThePhoto).Entries
        .Select(entry => entry with { Children = entry.Children?.FindAll(child => child.Tag != Tag.MakerNote) });

    private static bool DescribesThePhoto(Tag tag) => TiffDirectory.IsPointer(tag)
        || tag is Tag.DocumentName or Tag.Description or Tag.Make or Tag.Model or Tag.Software or Tag.DateTime or Tag.Artist
            or Tag.HostComputer or Tag.Rating or Tag.RatingPercent or Tag.Copyright or (>= Tag.WindowsTitle and <= Tag.WindowsSubject);

    /// <summary>Always a copy.</summary>
    private static byte[] WithoutPrefix(ReadOnlySpan<byte> stored) => stored[(stored.StartsWith(Prefix) ? Prefix.Length : 0)..].ToArray();

    /// <summary>Puts a little-endian value in an entry's place, cut to the entry's length.</summary>
    private static void Overwrite(byte[] block, TiffEntry entry, byte[] value, bool isBigEndian)
    {
        Span<byte> place = block.AsSpan((int)entry.Position, entry.Value.Length);
        value.AsSpan(0, place.Length).CopyTo(place);
        if (isBigEndian)
        {
            TiffEntry.SwapBytes(place, entry.Type);
        }
    }

    /// <summary>Blanks the picture that the second directory describes, and unlinks that directory.</summary>
    private static void EraseThumbnail(byte[] block, int link)
    {
        if (link + 4 > block.Length)
        {
            return;
        }

        // Only a first directory can be read, so a copy's header is pointed at the second.
        byte[] copy = [.. block];
        block.AsSpan(link, 4).CopyTo(copy.AsSpan(4));
        var second = new TiffDirectory(copy);
        long start = (second[Tag.ThumbnailStart] ?? second[Tag.StripOffsets])?.Number ?? 0;
        long length = (second[Tag.ThumbnailLength] ?? second[Tag.StripByteCounts])?.Number ?? 0;
        if (start > link && start < block.Length)
        {
            block.AsSpan((int)start, (int)Math.Min(length, block.Length - start)).Clear();
        }

        block.AsSpan(link, 4).Clear();
    }

    /// <summary>Makers' notes hide further previews, each maker in its own way, but always as a JPEG.</summary>
    private static void EraseJpegs(Span<byte> block)
    {
        ReadOnlySpan<byte> startOfImage = [0xFF, 0xD8, 0xFF], endOfImage = [0xFF, 0xD9];
        while (block.IndexOf(startOfImage) is >= 0 and int start)
        {
            // Three bytes can match by chance, so a table, a frame or an application's segment must follow.
            block = block[start..];
            if (block is [_, _, _, 0xDB or 0xC4 or 0xC0 or (>= 0xE0 and <= 0xEF), ..] && block.IndexOf(endOfImage) is > 0 and int end)
            {
                block[..end].Clear();
            }

            block = block[startOfImage.Length..];
        }
    }
}
