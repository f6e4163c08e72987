using System.Runtime.CompilerServices;

namespace Completion.Sdk;

/// <summary>A mutable plane of values, stored row by row: the scratch paper of every kernel.</summary>
public sealed class Grid<T>
    where T : unmanaged
{
    /// <summary>A grid of zeros.</summary>
    public Grid(int width, int height)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(width);
        ArgumentOutOfRangeException.ThrowIfNegative(height);
        (Width, Height, Values) = (width, height, new T[checked(width * height)]);
    }

    /// <summary>A grid that holds <paramref name="valueAt"/>(x, y).</summary>
    public Grid(int width, int height, Func<int, int, T> valueAt)
        : this(width, height)
    {
        for (int y = 0, i = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                Values[i++] = valueAt(x, y);
            }
        }
    }

    /// <summary>The number of columns.</summary>
    public int Width { get; }

    /// <summary>The number of rows.</summary>
    public int Height { get; }

    /// <summary>The whole grid as a rectangle at the origin.</summary>
    public Rect Frame => new(0, 0, Width, Height);

    /// <summary>All values; (x, y) is at y·Width + x.</summary>
    public T[] Values { get; }

    /// <summary>The value in column <paramref name="x"/> of row <paramref name="y"/>.</summary>
    public ref T this[int x, int y]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Values[y * Width + x];
    }

    /// <summary>One row, to read or write.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Row(int y) => Values.AsSpan(y * Width, Width);

    /// <summary>A copy.</summary>
    public Grid<T> Copy() => Crop(Frame);

    /// <summary>A copy of a window. What overhangs the grid is zero.</summary>
    public Grid<T> Crop(Rect window)
    {
        var part = new Grid<T>(window.Width, window.Height);
        part.Paste(this, -window.X, -window.Y);
        return part;
    }

    /// <summary>Copies <paramref name="part"/> in, with its top-left corner at (x, y). What overhangs is dropped.</summary>
    public void Paste(Grid<T> part, int x, int y)
    {
        Rect shared = part.Frame.Shift(x, y).Intersect(Frame);
        for (int row = shared.Y; row < shared.Bottom; row++)
        {
            part.Row(row - y).Slice(shared.X - x, shared.Width).CopyTo(Row(row)[shared.X..]);
        }
    }

    /// <summary>A grid of <paramref name="convert"/> applied to each value.</summary>
    public Grid<TResult> Map<TResult>(Func<T, TResult> convert)
        where TResult : unmanaged
    {
        var result = new Grid<TResult>(Width, Height);
        for (int i = 0; i < Values.Length; i++)
        {
            result.Values[i] = convert(Values[i]);
        }

        return result;
    }
}
