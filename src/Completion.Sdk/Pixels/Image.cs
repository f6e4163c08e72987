using System.Runtime.CompilerServices;

namespace Completion.Sdk;

/// <summary>
/// An immutable photo: the decoded samples at their own depth, shared by every later version, plus the tiles changed since.
/// </summary>
public sealed partial class Image
{
    private const int TileSide = 64;

    /// <summary>The samples before any change. With a <see cref="Decoder"/>, only those that have been asked of it are there.</summary>
    private readonly ReadOnlyMemory<byte> decoded;

    /// <summary>Wraps samples without copying them; the caller must not change them afterwards.</summary>
    /// <param name="width">The number of columns.</param>
    /// <param name="height">The number of rows.</param>
    /// <param name="channels">1 for grey, 2 for grey and alpha, 3 for RGB, 4 for RGB and alpha.</param>
    /// <param name="depth">Bits a sample: 8, or 16 in the machine's byte order.</param>
    /// <param name="samples">Interleaved rows from the top, without padding. Alpha is not premultiplied.</param>
    public Image(int width, int height, int channels, int depth, ReadOnlyMemory<byte> samples)
    {
        if (width < 1 || height < 1 || channels is < 1 or > 4 || depth is not (8 or 16)
            || samples.Length != (long)width * height * channels * depth / 8)
        {
            throw new ArgumentException($"{samples.Length} bytes are not {width}×{height} pixels of {channels} {depth}-bit samples.");
        }

        (Width, Height, Channels, Depth, decoded) = (width, height, channels, depth, samples);
    }

    /// <summary>The number of columns.</summary>
    public int Width { get; }

    /// <summary>The number of rows.</summary>
    public int Height { get; }

    /// <summary>The whole photo as a rectangle.</summary>
    public Rect Frame => new(0, 0, Width, Height);

    /// <summary>1 for grey, 2 for grey and alpha, 3 for RGB, 4 for RGB and alpha.</summary>
    public int Channels { get; }

    /// <summary>Bits a sample: 8 or 16.</summary>
    public int Depth { get; }

    /// <summary>Whether the last channel is alpha.</summary>
    public bool HasAlpha => Channels is 2 or 4;

    /// <summary>All the samples before any change.</summary>
    internal ReadOnlyMemory<byte> Decoded
    {
        get
        {
            Prepare(Frame);
            return decoded;
        }
    }

    /// <summary>What decodes the samples when they are read, unless they were all given.</summary>
    internal IWindowDecoder? Decoder { get; init; }

    /// <summary>The changed tiles, row by row, null where unchanged. Empty until the first change.</summary>
    internal byte[]?[] ChangedTiles { get; init; } = [];

    internal int PixelBytes => Channels * Depth / 8;

    private int TilesAcross => (Width + TileSide - 1) / TileSide;

    /// <summary>Rounds float planes to a new photo of 8 or 16 bits.</summary>
    public static Image From(Raster pixels, int depth)
    {
        int stride = pixels.Width * pixels.Channels * depth / 8;
        var samples = new byte[stride * pixels.Height];
        bool[] all = [.. Enumerable.Repeat(true, pixels.Width)];
        Cores.Rows(pixels.Height, pixels.Width, y => SampleCodec.Encode(pixels, 0, y, all, depth, samples.AsSpan(y * stride)));
        return new Image(pixels.Width, pixels.Height, pixels.Channels, depth, samples);
    }

    /// <summary>A window inside the photo, as float planes of the caller's own.</summary>
    public Raster Read(Rect window)
    {
        Prepare(window);
        var pixels = new Raster(window.Width, window.Height, Channels);
        Cores.Bands(window.Height, window.Width, (top, bottom) =>
        {
            var row = new byte[window.Width * PixelBytes];
            for (int y = top; y < bottom; y++)
            {
                CopySamples(new Rect(window.X, window.Y + y, window.Width, 1), row);
                SampleCodec.Decode(row, Depth, pixels, y);
            }
        });
        return pixels;
    }

    /// <summary>Copies a window's samples, laid out as the constructor takes them.</summary>
    public void CopySamples(Rect window, Span<byte> destination)
    {
        Prepare(window);
        int stride = window.Width * PixelBytes;
        for (int y = 0; y < window.Height; y++)
        {
            DecodedAt(window.X, window.Y + y)[..stride].CopyTo(destination[(y * stride)..]);
        }

        foreach (var (index, part) in ChangedTiles.Length == 0 ? [] : TilesOver(window))
        {
            for (int y = part.Y; y < part.Bottom && ChangedTiles[index] is { } tile; y++)
            {
                TileRow(tile, part, y).CopyTo(destination[((y - window.Y) * stride + (part.X - window.X) * PixelBytes)..]);
            }
        }
    }

    /// <summary>This photo with each patch's region replaced, in order. All other samples stay bit for bit.</summary>
    public Image With(params IEnumerable<Patch> patches)
    {
        var tiles = new byte[]?[TilesAcross * ((Height + TileSide - 1) / TileSide)];
        ChangedTiles.CopyTo(tiles, 0);
        List<Mask> regions = [];
        foreach (Patch patch in patches)
        {
            if (patch.Region.Frame != Frame || patch.Pixels.Channels != Channels || !patch.Window.Contains(patch.Region.Bounds))
            {
                throw new ArgumentException("A patch needs the photo's channels, and a region of the photo inside its window.");
            }

            var touched = TilesOver(patch.Region.Bounds).ToList();
            Cores.Rows(touched.Count, TileSide * TileSide, i =>
                Write(patch, touched[i].Part, touched[i].Index, ref tiles[touched[i].Index]));
            regions.Add(patch.Region);
        }

        Mask? open = Gaps?.Without(regions.Select(Gaps.Intersect));
        return Version(Attachments, tiles, open);
    }

    /// <summary>The pixels that differ from the photo as it was decoded.</summary>
    public Mask Changes()
    {
        var changed = ChangedTiles.Length == 0 ? [] : TilesOver(Frame).Where(tile => ChangedTiles[tile.Index] is not null).ToList();
        Rect window = changed.Aggregate(default(Rect), (bounds, tile) => bounds.Union(tile.Part));
        var differs = new Grid<bool>(window.Width, window.Height);
        Cores.Rows(changed.Count, TileSide * TileSide, i =>
        {
            var (index, part) = changed[i];
            for (int y = part.Y; y < part.Bottom; y++)
            {
                ReadOnlySpan<byte> now = TileRow(ChangedTiles[index]!, part, y);
                MarkDifferences(now, DecodedAt(part.X, y), differs.Row(y - window.Y)[(part.X - window.X)..]);
            }
        });
        return new Mask(Width, Height, differs, window.X, window.Y);
    }

    /// <summary>A window with zero in place of the hidden pixels.</summary>
    internal Raster Read(Rect window, Mask hidden)
    {
        Raster pixels = Read(window);
        Rect marked = hidden.Bounds.Intersect(window);
        Cores.Rows(marked.Height, marked.Width, row =>
        {
            ReadOnlySpan<bool> marks = hidden.Row(marked.Y + row).Slice(marked.X - hidden.Bounds.X, marked.Width);
            foreach (Grid<float> plane in pixels.Planes)
            {
                ClearWhere(marks, plane.Row(marked.Y - window.Y + row)[(marked.X - window.X)..]);
            }
        });
        return pixels;
    }

    /// <summary>A rectangle around all that may differ from an earlier version; the whole frame if it is not one.</summary>
    internal Rect BoundsChangedSince(Image earlier) => !decoded.Equals(earlier.decoded) ? Frame : TilesOver(Frame)
        .Where(tile => ChangedTiles.ElementAtOrDefault(tile.Index) != earlier.ChangedTiles.ElementAtOrDefault(tile.Index))
        .Aggregate(default(Rect), (bounds, tile) => bounds.Union(tile.Part));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ClearWhere(ReadOnlySpan<bool> marks, Span<float> values)
    {
        for (int x = 0; x < marks.Length; x++)
        {
            values[x] = marks[x] ? 0 : values[x];
        }
    }

    private void MarkDifferences(ReadOnlySpan<byte> now, ReadOnlySpan<byte> before, Span<bool> differs)
    {
        for (int i = 0, x = 0, bytes = PixelBytes; i < now.Length; x++)
        {
            int difference = 0;
            for (int end = i + bytes; i < end; i++)
            {
                difference |= now[i] ^ before[i];
            }

            differs[x] = difference != 0;
        }
    }

    private void Write(Patch patch, Rect part, int index, ref byte[]? tile)
    {
        for (int y = part.Y; y < part.Bottom; y++)
        {
            ReadOnlySpan<bool> chosen = patch.Region.Row(y).Slice(part.X - patch.Region.Bounds.X, part.Width);
            if (!chosen.Contains(true))
            {
                continue;
            }

            bool isShared = ChangedTiles.Length > 0 && tile == ChangedTiles[index];
            tile = tile is null || isShared ? CopyTileAt(part.X, part.Y) : tile;
            SampleCodec.Encode(patch.Pixels, part.X - patch.Window.X, y - patch.Window.Y, chosen, Depth, TileRow(tile, part, y));
        }
    }

    private byte[] CopyTileAt(int x, int y) => SamplesIn(new Rect(x - x % TileSide, y - y % TileSide, TileSide, TileSide).Intersect(Frame));

    private byte[] SamplesIn(Rect window)
    {
        byte[] samples = GC.AllocateUninitializedArray<byte>((int)window.Area * PixelBytes);
        CopySamples(window, samples);
        return samples;
    }

    private Span<byte> TileRow(byte[] tile, Rect part, int y)
    {
        int tileWidth = Math.Min(TileSide, Width - (part.X - part.X % TileSide));
        return tile.AsSpan((y % TileSide * tileWidth + part.X % TileSide) * PixelBytes, part.Width * PixelBytes);
    }

    private IEnumerable<TilePart> TilesOver(Rect window)
    {
        for (int row = window.Y / TileSide; row * TileSide < window.Bottom; row++)
        {
            for (int column = window.X / TileSide; column * TileSide < window.Right; column++)
            {
                var tile = new Rect(column * TileSide, row * TileSide, TileSide, TileSide);
                yield return new TilePart(row * TilesAcross + column, tile.Intersect(window));
            }
        }
    }

    private ReadOnlySpan<byte> DecodedAt(int x, int y) => decoded.Span[((y * Width + x) * PixelBytes)..];

    private Image Version(Attachments attachments, byte[]?[] tiles, Mask? gaps) =>
        new(Width, Height, Channels, Depth, decoded) { Decoder = Decoder, Attachments = attachments, ChangedTiles = tiles, Gaps = gaps };

    /// <summary>Comes before any read of a window.</summary>
    private void Prepare(Rect window)
    {
        if (!Frame.Contains(window))
        {
            throw new ArgumentOutOfRangeException(nameof(window), $"The window overhangs the {Width}×{Height} photo.");
        }

        Decoder?.Decode(window);
    }

    private sealed record TilePart(int Index, Rect Part);
}
