namespace Completion.Sdk;

// What rides along with the pixels, and the new frame that keeps it.
public sealed partial class Image
{
    /// <summary>The most that is decoded from a file, or made by extending one.</summary>
    internal const long MostPixels = 250_000_000;

    /// <summary>What the file held besides pixels. It rides along to the output.</summary>
    internal Attachments Attachments { get; init; } = Attachments.None;

    /// <summary>The pixels for which the file had no data and that no patch has replaced since, or null if it had data for all.</summary>
    internal Mask? Gaps { get; init; }

    /// <summary>Where the file's own pixels lie. It is the whole frame until the photo is enlarged.</summary>
    internal Rect OriginalFrame => Attachments.OriginalFrame ?? Frame;

    /// <summary>Whether it has neither margins nor a changed pixel.</summary>
    internal bool IsAsDecoded => OriginalFrame == Frame && (ChangedTiles.Length == 0 || TilesOver(Frame).All(IsUnchanged));

    /// <summary>Whether the photo is a 360° panorama, whose right edge continues at its left edge.</summary>
    internal bool IsFullPanorama => Attachments.IsFullPanorama && OriginalFrame.Width == Width;

    internal Wrap Wrap => Attachments.Wrap | (IsFullPanorama ? Wrap.X : Wrap.None);

    /// <summary>What a film scanner saw in infrared, as a grey photo of this size in which dust is dark, or null.</summary>
    internal Image? Infrared => Attachments.Infrared?.Frame == Frame ? Attachments.Infrared : null;

    /// <summary>
    /// This photo with margins, whose samples are zero. It keeps its metadata, and whatever in that refers to a place in the photo,
    /// such as a tagged face, is saved so that it fits the new frame.
    /// </summary>
    /// <exception cref="BadInputException">The new photo would be too large to hold.</exception>
    public Image Enlarge(int left, int top, int right, int bottom)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(left);
        ArgumentOutOfRangeException.ThrowIfNegative(top);
        ArgumentOutOfRangeException.ThrowIfNegative(right);
        ArgumentOutOfRangeException.ThrowIfNegative(bottom);
        var (width, height) = ((long)left + Width + right, (long)top + Height + bottom);
        if ((double)width * height * PixelBytes > Array.MaxLength)
        {
            throw new BadInputException($"With these margins the photo would be {width}×{height} pixels, too many. Choose smaller ones.");
        }

        Prepare(Frame);
        var samples = new byte[width * height * PixelBytes];
        for (int y = 0; y < Height; y++)
        {
            DecodedAt(0, y)[..(Width * PixelBytes)].CopyTo(samples.AsSpan((int)((top + y) * width + left) * PixelBytes));
        }

        var enlarged = new Image((int)width, (int)height, Channels, Depth, samples);
        return new Image(enlarged.Width, enlarged.Height, Channels, Depth, samples)
        {
            Attachments = Attachments with { OriginalFrame = OriginalFrame.Shift(left, top) },
            ChangedTiles = ChangedTiles.Length == 0 ? [] : enlarged.TilesFrom(this, left, top),
            Gaps = Gaps is { Bounds: var at } ? new Mask(enlarged.Width, enlarged.Height, Gaps.Read(at), at.X + left, at.Y + top) : null,
        };
    }

    /// <summary>The pixels that are not the file's own: those that have changed, and the margins.</summary>
    internal Mask NewPixels()
    {
        if (OriginalFrame == Frame)
        {
            return Changes();
        }

        var isNew = new Grid<bool>(Width, Height);
        isNew.Values.AsSpan().Fill(true);
        isNew.Paste(Changes().Read(OriginalFrame), OriginalFrame.X, OriginalFrame.Y);
        return new Mask(isNew);
    }

    /// <summary>The same pixels, with other attachments.</summary>
    internal Image WithAttachments(Attachments attachments) => Version(attachments, ChangedTiles, Gaps);

    /// <summary>A window's samples as a photo of their own, with nothing attached.</summary>
    internal Image Crop(Rect window) => new(window.Width, window.Height, Channels, Depth, SamplesIn(window));

    private bool IsUnchanged(TilePart tile) => ChangedTiles[tile.Index] is not { } samples
        || Enumerable.Range(tile.Part.Y, tile.Part.Height).All(y => DecodedAt(tile.Part.X, y).StartsWith(TileRow(samples, tile.Part, y)));

    /// <summary>The tiles that bring over the changes of a photo whose corner lies at (left, top) in this one.</summary>
    private byte[]?[] TilesFrom(Image inner, int left, int top)
    {
        var tiles = new byte[]?[TilesOver(Frame).Count()];
        foreach (TilePart changed in inner.TilesOver(inner.Frame).Where(tile => inner.ChangedTiles[tile.Index] is not null))
        {
            foreach (var (index, part) in TilesOver(changed.Part.Shift(left, top)))
            {
                byte[] tile = tiles[index] ??= CopyTileAt(part.X, part.Y);
                for (int y = part.Y; y < part.Bottom; y++)
                {
                    inner.TileRow(inner.ChangedTiles[changed.Index]!, part.Shift(-left, -top), y - top).CopyTo(TileRow(tile, part, y));
                }
            }
        }

        return tiles;
    }
}
