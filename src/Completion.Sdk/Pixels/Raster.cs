namespace Completion.Sdk;

/// <summary>
/// Mutable pixels as float planes from 0 to 1: grey, grey and alpha, RGB, or RGB and alpha. Colour is premultiplied by
/// alpha, so a kernel may treat all planes alike and the colour of a transparent pixel cannot leak.
/// </summary>
public sealed class Raster
{
    private readonly Grid<float>[] planes;

    /// <summary>A black raster.</summary>
    public Raster(int width, int height, int channels)
        : this(Enumerable.Range(0, channels).Select(_ => new Grid<float>(width, height)))
    {
    }

    /// <summary>A raster that shares these planes, which must be of one size.</summary>
    public Raster(params IEnumerable<Grid<float>> planes)
    {
        this.planes = [.. planes];
        if (this.planes.Length == 0 || this.planes.Any(plane => plane.Frame != Frame))
        {
            throw new ArgumentException("A raster needs one or more planes of one size.", nameof(planes));
        }
    }

    /// <summary>The number of columns.</summary>
    public int Width => planes[0].Width;

    /// <summary>The number of rows.</summary>
    public int Height => planes[0].Height;

    /// <summary>The whole raster as a rectangle at the origin.</summary>
    public Rect Frame => planes[0].Frame;

    /// <summary>The number of planes, alpha included.</summary>
    public int Channels => planes.Length;

    /// <summary>Whether the last plane is alpha.</summary>
    public bool HasAlpha => Channels is 2 or 4;

    /// <summary>The planes, in order.</summary>
    public IReadOnlyList<Grid<float>> Planes => planes;

    /// <summary>One plane.</summary>
    public Grid<float> this[int channel] => planes[channel];

    /// <summary>A copy.</summary>
    public Raster Copy() => Crop(Frame);

    /// <summary>A copy of a window. What overhangs the raster is zero.</summary>
    public Raster Crop(Rect window) => Map(plane => plane.Crop(window));

    /// <summary>A raster of <paramref name="convert"/> applied to each plane.</summary>
    public Raster Map(Func<Grid<float>, Grid<float>> convert) => new(planes.Select(convert));
}
