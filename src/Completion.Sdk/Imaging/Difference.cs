namespace Completion.Sdk;

/// <summary>What turned one version of a photo into another: the margins that were added, and the pixels that were replaced.</summary>
/// <param name="Frame">The later version's frame.</param>
/// <param name="Inner">Where the earlier version lies in it.</param>
/// <param name="Pieces">The replaced pixels, tile by tile, each with the samples within its bounds.</param>
internal sealed record Difference(Rect Frame, Rect Inner, IReadOnlyList<(Mask Region, Image Samples)> Pieces) : IStorable<Difference>
{
    private const int TileSide = 64;

    /// <summary>Null if <paramref name="after"/> is no version of the same picture, as after scaling.</summary>
    public static Difference? Between(Image before, Image after)
    {
        Rect was = before.OriginalFrame, now = after.OriginalFrame, inner = before.Frame.Shift(now.X - was.X, now.Y - was.Y);
        bool isAlike = (before.Channels, before.Depth, was.Width, was.Height) == (after.Channels, after.Depth, now.Width, now.Height);
        if (!isAlike || !after.Frame.Contains(inner))
        {
            return null;
        }

        Image framed = Enlarged(before, after.Frame, inner);
        var pieces = Cores.Map([.. Tiles.Over(after.BoundsChangedSince(framed), TileSide, TileSide)], tile => Changed(framed, after, tile));
        return new(after.Frame, inner, [.. from region in pieces where !region.IsEmpty select (region, after.Crop(region.Bounds))]);
    }

    /// <summary>Makes the same changes to a photo of the earlier version's size.</summary>
    public Image Over(Image photo) => Enlarged(photo, Frame, Inner)
        .With(Pieces.Select(piece => new Patch(piece.Region.Bounds, piece.Samples.Read(piece.Samples.Frame), piece.Region)));

    public void Store(BinaryWriter writer)
    {
        writer.WriteValue(Frame);
        writer.WriteValue(Inner);
        writer.Write(Pieces.Count);
        foreach (var (region, samples) in Pieces)
        {
            writer.WriteStorable(region);
            writer.Write(samples.Channels);
            writer.Write(samples.Depth);
            writer.Write(samples.Decoded.Span);
        }
    }

    public static Difference Restore(BinaryReader reader)
    {
        var (frame, inner, count) = (reader.ReadValue<Rect>(), reader.ReadValue<Rect>(), reader.ReadInt32());
        return new(frame, inner, [.. Enumerable.Range(0, count).Select(_ => RestorePiece(reader))]);
    }

    private static (Mask, Image) RestorePiece(BinaryReader reader)
    {
        var (region, channels, depth) = (reader.ReadStorable<Mask>(), reader.ReadInt32(), reader.ReadInt32());
        byte[] samples = reader.ReadBytes((int)region.Bounds.Area * channels * depth / 8);
        return (region, new Image(region.Bounds.Width, region.Bounds.Height, channels, depth, samples));
    }

    private static Image Enlarged(Image photo, Rect frame, Rect inner) =>
        frame == inner ? photo : photo.Enlarge(inner.X, inner.Y, frame.Right - inner.Right, frame.Bottom - inner.Bottom);

    private static Mask Changed(Image before, Image after, Rect tile)
    {
        ReadOnlySpan<byte> was = before.Crop(tile).Decoded.Span, now = after.Crop(tile).Decoded.Span;
        var differs = new Grid<bool>(tile.Width, tile.Height);
        for (int i = was.CommonPrefixLength(now); i < was.Length; i += was[i..].CommonPrefixLength(now[i..]))
        {
            int pixel = i / after.PixelBytes;
            differs.Values[pixel] = true;
            i = (pixel + 1) * after.PixelBytes;
        }

        return new Mask(after.Width, after.Height, differs, tile.X, tile.Y);
    }
}
