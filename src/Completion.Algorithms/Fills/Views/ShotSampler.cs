using System.Numerics;
using System.Runtime.CompilerServices;

namespace Completion.Algorithms.Fills.Views;

/// <summary>A shot as the photo's camera would have seen it.</summary>
/// <param name="Pixels">Its colours, without alpha.</param>
/// <param name="Covered">Where those lie within its frame, and are opaque.</param>
internal sealed record WarpedShot(Raster Pixels, Grid<bool> Covered);

/// <summary>A part of a shot, ready to be warped onto a grid.</summary>
internal sealed class ShotSampler
{
    /// <summary>A shot that is denser than the grid by more than this is filtered first, or it would alias.</summary>
    private const float MostDensity = 1.2f;

    private readonly Raster pixels;
    private readonly SampleGrid part, target;
    private readonly Vector2 size;

    /// <param name="shot">The whole shot.</param>
    /// <param name="region">The part that will be needed. It must not be empty.</param>
    /// <param name="scale">The shot's pixels for one of the photo's.</param>
    /// <param name="target">The grid to render.</param>
    public ShotSampler(Image shot, Rect region, float scale, SampleGrid target)
    {
        float density = scale * target.Step.X, shrink = density > MostDensity ? density : 1;
        part = new SampleGrid(region, (int)Math.Ceiling(region.Width / shrink), (int)Math.Ceiling(region.Height / shrink));
        Axis across = Axis.Fit(region.Width, part.Width) with { Origin = region.X };
        Axis down = Axis.Fit(region.Height, part.Height) with { Origin = region.Y };

        // A shrunk grid is only compared with the photo's, which was shrunk by area.
        pixels = Resample.Warp(shot, across, down, target.Width == target.Window.Width ? Kernel.Lanczos : Kernel.Area);
        (this.target, size) = (target, new Vector2(shot.Width, shot.Height));
    }

    /// <param name="warp">From the photo to the shot.</param>
    /// <param name="isDraft">Whether it may be a little soft, which is several times faster.</param>
    public WarpedShot Render(ViewWarp warp, bool isDraft = false)
    {
        Raster colors = RegistrationWindow.ColorPlanes(pixels);
        var result = new WarpedShot(new Raster(target.Width, target.Height, colors.Channels), new(target.Width, target.Height));
        Cores.Bands(target.Height, target.Width, (top, bottom) =>
        {
            var points = new Vector2[target.Width];
            for (int y = top; y < bottom; y++)
            {
                Trace(warp, y, points, result.Covered.Row(y));
                if (isDraft)
                {
                    Interpolation.Bilinear(colors, points, result.Pixels, y);
                }
                else
                {
                    Interpolation.Lanczos(colors, points, result.Pixels, y);
                }
            }
        });
        return result;
    }

    [MethodImpl(Simd.Hot)]
    private void Trace(ViewWarp warp, int y, Span<Vector2> points, Span<bool> covered)
    {
        Grid<float>? alpha = pixels.HasAlpha ? pixels[pixels.Channels - 1] : null;
        Vector2 corner = part.ToPhoto(default), perPixel = Vector2.One / part.Step;
        warp.Apply(target, y, points);
        for (int x = 0; x < points.Length; x++)
        {
            Vector2 point = points[x];
            points[x] = (point - corner) * perPixel;
            covered[x] = point is { X: >= 0, Y: >= 0 } && point.X <= size.X && point.Y <= size.Y
                && (alpha is null || alpha.Bilinear(points[x]) > 0.99f);
        }
    }
}
