namespace Completion.Sdk;

/// <summary>
/// Along one axis, output pixel i covers the source from Origin + i·Step to Origin + (i + 1)·Step. A negative step mirrors.
/// </summary>
internal readonly record struct Axis(int Count, double Origin, double Step)
{
    public static Axis Fit(int source, int count) => new(count, 0, (double)source / count);

    /// <summary>The same walk over a source of this length that has been flipped.</summary>
    public Axis Mirrored(int source) => new(Count, source - Origin, -Step);
}

internal enum Kernel
{
    /// <summary>The mean over each output pixel's footprint; bilinear when enlarging. It never overshoots.</summary>
    Area,

    /// <summary>Three lobes of a windowed sinc: sharp, for pixels that people will see.</summary>
    Lanczos,
}

/// <summary>Separable resampling. Beyond the source's edge, its last pixel repeats.</summary>
internal static class Resample
{
    private const int StripPixels = 1 << 20;

    public static Raster Resize(Raster source, int width, int height, Kernel kernel = Kernel.Area) =>
        Warp(source, Axis.Fit(source.Width, width), Axis.Fit(source.Height, height), kernel);

    public static Grid<float> Resize(Grid<float> source, int width, int height, Kernel kernel = Kernel.Area) =>
        Resize(new Raster(source), width, height, kernel)[0];

    /// <summary>A copy of a window that may overhang the source.</summary>
    public static Raster Extend(Raster source, Rect window) =>
        source.Frame.Contains(window) ? source.Crop(window)
            : Warp(source, Across(window, window.Width), Down(window, window.Height), Kernel.Area);

    public static Raster Warp(Raster source, Axis across, Axis down, Kernel kernel)
    {
        var (columns, rows) = (new Taps(across, source.Width, kernel), new Taps(down, source.Height, kernel));
        var result = new Raster(across.Count, down.Count, source.Channels);
        Apply(source, 0, 0, columns, rows, result, 0, down.Count);
        return result;
    }

    /// <summary>Resamples a photo a strip at a time, so that it is never held whole as floats.</summary>
    public static Raster Warp(Image source, Axis across, Axis down, Kernel kernel) =>
        Warp(source.Read, source.Frame, source.Channels, across, down, kernel);

    /// <summary>A window of a photo at another size.</summary>
    public static Raster Resize(Image source, Rect window, int width, int height)
    {
        // It is read in strips, which would be decoded one by one.
        source.Decoder?.Decode(window.Intersect(source.Frame));
        return Warp(source, Across(window, width), Down(window, height), Kernel.Area);
    }

    /// <summary>The share of each output pixel that the mask covers.</summary>
    public static Grid<float> Coverage(Mask mask, Rect window, int width, int height) =>
        Coverage(mask, Across(window, width), Down(window, height));

    public static Grid<float> Coverage(Mask mask, Axis across, Axis down) =>
        Warp(part => new Raster(mask.Read(part).ToFloats()), mask.Frame, 1, across, down, Kernel.Area)[0];

    /// <summary>
    /// A window at another size, from the pixels outside the mask alone, and the share of each output pixel that they cover.
    /// Where that is nothing, the pixel is zero.
    /// </summary>
    public static (Raster Pixels, Grid<float> Known) ResizeKnown(Image source, Mask mask, Rect window, int width, int height)
    {
        var (across, down) = (Across(window, width), Down(window, height));
        Raster pixels = Warp(part => source.Read(part, hidden: mask), source.Frame, source.Channels, across, down, Kernel.Area);
        Grid<float> known = Coverage(mask, across, down).Map(covered => covered > 0.99f ? 0 : 1 - covered);
        Normalize(pixels, known, least: 0);
        return (pixels, known);
    }

    /// <summary>Turns means that counted unknown pixels as zero into means of the known ones; zero where too few were known.</summary>
    public static void Normalize(Raster pixels, Grid<float> known, float least)
    {
        foreach (Grid<float> plane in pixels.Planes)
        {
            for (int i = 0; i < known.Values.Length; i++)
            {
                plane.Values[i] = known.Values[i] > least ? plane.Values[i] / known.Values[i] : 0;
            }
        }
    }

    /// <summary>The size of a rectangle shrunk, if need be, until its longer side is <paramref name="side"/>.</summary>
    public static (int Width, int Height) Within(Rect rect, int side)
    {
        double scale = Math.Min(1, (double)side / Math.Max(rect.Width, rect.Height));
        return (Math.Max(1, (int)Math.Round(rect.Width * scale)), Math.Max(1, (int)Math.Round(rect.Height * scale)));
    }

    private static Axis Across(Rect window, int width) => Axis.Fit(window.Width, width) with { Origin = window.X };

    private static Axis Down(Rect window, int height) => Axis.Fit(window.Height, height) with { Origin = window.Y };

    private static Raster Warp(Func<Rect, Raster> read, Rect frame, int channels, Axis across, Axis down, Kernel kernel)
    {
        var window = new Rect((int)across.Origin, (int)down.Origin, across.Count, down.Count);
        if (frame.Contains(window) && across == Across(window, window.Width) && down == Down(window, window.Height))
        {
            return read(window);
        }

        var (columns, rows) = (new Taps(across, frame.Width, kernel), new Taps(down, frame.Height, kernel));
        var result = new Raster(across.Count, down.Count, channels);
        var (left, right) = columns.Reach(0, across.Count);
        int stripRows = (int)Math.Clamp(StripPixels / ((right - left) * Math.Abs(down.Step)), 1, down.Count);
        for (int first = 0; first < down.Count; first += stripRows)
        {
            int last = Math.Min(first + stripRows, down.Count);
            var (top, bottom) = rows.Reach(first, last);
            Apply(read(Rect.FromEdges(left, top, right, bottom)), left, top, columns, rows, result, first, last);
        }

        return result;
    }

    /// <summary>Makes output rows <paramref name="first"/> to <paramref name="last"/> from a part of the source at (left, top).</summary>
    private static void Apply(Raster part, int left, int top, Taps columns, Taps rows, Raster result, int first, int last) =>
        Cores.Bands(last - first, Math.Max(part.Width, result.Width), (from, to) =>
        {
            var line = new float[part.Width];
            for (int y = first + from; y < first + to; y++)
            {
                for (int c = 0; c < part.Channels; c++)
                {
                    rows.Apply(part[c], top, y, line);
                    columns.Apply(line, left, result[c].Row(y));
                }
            }
        });
}
