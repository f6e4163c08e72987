namespace Completion.Sdk;

/// <summary>A rectangle of whole pixels. The origin is the top-left corner, and y grows downwards.</summary>
/// <param name="X">The first column.</param>
/// <param name="Y">The first row.</param>
/// <param name="Width">The number of columns.</param>
/// <param name="Height">The number of rows.</param>
public readonly record struct Rect(int X, int Y, int Width, int Height)
{
    /// <summary>One past the last column.</summary>
    public int Right => X + Width;

    /// <summary>One past the last row.</summary>
    public int Bottom => Y + Height;

    /// <summary>Whether it holds no pixel.</summary>
    public bool IsEmpty => Width <= 0 || Height <= 0;

    /// <summary>The number of pixels.</summary>
    public long Area => IsEmpty ? 0 : (long)Width * Height;

    /// <summary>The rectangle between these edges, or the empty one if they cross.</summary>
    public static Rect FromEdges(int left, int top, int right, int bottom) =>
        right > left && bottom > top ? new(left, top, right - left, bottom - top) : default;

    /// <summary>Whether the pixel lies inside.</summary>
    public bool Contains(int x, int y) => (uint)(x - X) < (uint)Width && (uint)(y - Y) < (uint)Height;

    /// <summary>Whether all of <paramref name="other"/> lies inside.</summary>
    public bool Contains(Rect other) => other.IsEmpty || Intersect(other) == other;

    /// <summary>This rectangle with a margin on every side.</summary>
    public Rect Grow(int margin) => FromEdges(X - margin, Y - margin, Right + margin, Bottom + margin);

    /// <summary>This rectangle, moved.</summary>
    public Rect Shift(int dx, int dy) => new(X + dx, Y + dy, Width, Height);

    /// <summary>The pixels in both.</summary>
    public Rect Intersect(Rect other) =>
        FromEdges(Math.Max(X, other.X), Math.Max(Y, other.Y), Math.Min(Right, other.Right), Math.Min(Bottom, other.Bottom));

    /// <summary>The smallest rectangle around both.</summary>
    public Rect Union(Rect other) =>
        IsEmpty ? other
        : other.IsEmpty ? this
        : FromEdges(Math.Min(X, other.X), Math.Min(Y, other.Y), Math.Max(Right, other.Right), Math.Max(Bottom, other.Bottom));
}
