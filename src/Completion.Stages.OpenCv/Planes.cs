namespace Completion.Stages.OpenCv;

/// <summary>Makes a window into something that OpenCV can take. A plugin has only the Sdk, so these are its own.</summary>
internal static class Planes
{
    /// <summary>The planes without alpha.</summary>
    public static Raster Color(this Raster pixels) => new(pixels.Planes.Take(pixels.HasAlpha ? pixels.Channels - 1 : pixels.Channels));

    /// <summary>Red, green and blue. Grey stands for all three.</summary>
    public static Raster Rgb(this Raster pixels) => pixels.Channels < 3 ? new(pixels[0], pixels[0], pixels[0]) : pixels.Color();

    /// <summary>A window of a grid. What overhangs repeats the nearest edge.</summary>
    public static Grid<T> Extend<T>(this Grid<T> grid, Rect window)
        where T : unmanaged =>
        window == grid.Frame ? grid : new(window.Width, window.Height, (x, y) =>
            grid[Math.Clamp(window.X + x, 0, grid.Width - 1), Math.Clamp(window.Y + y, 0, grid.Height - 1)]);

    public static Raster Extend(this Raster pixels, Rect window) => pixels.Map(plane => plane.Extend(window));

    /// <summary>A copy with the hole filled smoothly from around it, by push and pull on a pyramid (Gortler et al. 1996).</summary>
    public static Grid<float> SmoothedOver(this Grid<float> plane, Grid<bool> hole)
    {
        if (!hole.Values.Contains(true) || plane.Values.Length == 1)
        {
            return plane.Copy();
        }

        var sums = new Grid<float>((plane.Width + 1) / 2, (plane.Height + 1) / 2);
        var counts = new Grid<int>(sums.Width, sums.Height);
        for (int y = 0; y < plane.Height; y++)
        {
            for (int x = 0; x < plane.Width; x++)
            {
                sums[x / 2, y / 2] += hole[x, y] ? 0 : plane[x, y];
                counts[x / 2, y / 2] += hole[x, y] ? 0 : 1;
            }
        }

        Grid<float> coarse = new Grid<float>(sums.Width, sums.Height, (x, y) => sums[x, y] / Math.Max(1, counts[x, y]))
            .SmoothedOver(counts.Map(count => count == 0));
        return new Grid<float>(plane.Width, plane.Height, (x, y) => hole[x, y] ? Enlarged(coarse, x, y) : plane[x, y]);
    }

    /// <summary>Bilinear: a pixel lies a quarter of a coarse pixel from the nearest centre, and three quarters from the next.</summary>
    private static float Enlarged(Grid<float> coarse, int x, int y)
    {
        int farX = Math.Clamp(x / 2 + x % 2 * 2 - 1, 0, coarse.Width - 1);
        int farY = Math.Clamp(y / 2 + y % 2 * 2 - 1, 0, coarse.Height - 1);
        return (9 * coarse[x / 2, y / 2] + 3 * (coarse[farX, y / 2] + coarse[x / 2, farY]) + coarse[farX, farY]) / 16;
    }
}
