using System.Numerics;
using System.Runtime.CompilerServices;
using Completion.Algorithms.Fills.Removal.Patches;
using Completion.Algorithms.Fills.Removal.PatchMatch;

namespace Completion.Algorithms.Fills.Removal;

/// <summary>
/// Carries a fill that was made on a smaller copy to full size. It is enlarged, and each pixel gets the detail that shrinking took from
/// its source: the contextual residual of Yi, Tang, Azizi, Jang and Xu (2020), with one source a pixel.
/// </summary>
internal static class ContextualResidual
{
    /// <summary><paramref name="fill"/> is the visible area of the field's level, which is the window's finest.</summary>
    public static Patch Of(Image photo, Mask hole, HoleWindow window, NearestNeighborField field, Raster fill)
    {
        Rect bounds = hole.Bounds;
        var runs = new List<Run>[bounds.Height];
        int stride = bounds.Width * photo.PixelBytes;
        var samples = new byte[bounds.Area * photo.PixelBytes];
        Cores.Rows(bounds.Height, bounds.Width, row =>
        {
            runs[row] = RunsIn(hole, window, field, bounds.Y + row);
            foreach (var (run, offset) in runs[row])
            {
                // The copy's last row and column may overhang the photo.
                Rect source = run.Shift(window.Scale * offset.X, window.Scale * offset.Y);
                source = source.Shift(Math.Min(0, photo.Width - source.Right), Math.Min(0, photo.Height - source.Bottom));
                photo.CopySamples(source, samples.AsSpan(row * stride + (run.X - bounds.X) * photo.PixelBytes));
            }
        });

        var copies = new Image(bounds.Width, bounds.Height, photo.Channels, photo.Depth, samples);
        var patch = new Patch(bounds, copies.Read(copies.Frame), hole);
        Cores.Rows(bounds.Height, bounds.Width, row =>
        {
            foreach (var (run, offset) in runs[row])
            {
                SwapLowFrequencies(patch, run, offset, window, field.Level.VisibleInWindow, fill);
            }
        });
        return patch;
    }

    [MethodImpl(Simd.Hot)]
    private static List<Run> RunsIn(Mask hole, HoleWindow window, NearestNeighborField field, int y)
    {
        var (runs, area, last) = (new List<Run>(), field.Level.Area, default(Offset));
        int shift = int.Log2(window.Scale), row = (((y - window.Place.Y) >> shift) - area.Y) / 2;
        for (int x = hole.Bounds.X, start = x; x <= hole.Bounds.Right; x++)
        {
            bool isInHole = x < hole.Bounds.Right && hole[x, y];
            Offset offset = isInHole ? field.Offsets[(((x - window.Place.X) >> shift) - area.X) / 2, row] : default;
            if (offset != last)
            {
                if (last != default)
                {
                    runs.Add(new Run(new Rect(start, y, x - start, 1), last));
                }

                (start, last) = (x, offset);
            }
        }

        return runs;
    }

    /// <summary>copy ← copy − the enlarged source + the enlarged fill.</summary>
    [MethodImpl(Simd.Hot)]
    private static void SwapLowFrequencies(Patch patch, Rect run, Offset offset, HoleWindow window, Rect visible, Raster fill)
    {
        // An offset is in whole pixels of the copy, so the two can be subtracted there, and enlarged together.
        float step = 1f / window.Scale;
        Vector2 start = new Vector2(run.X + 0.5f - window.Place.X, run.Y + 0.5f - window.Place.Y) * step - new Vector2(0.5f);
        int first = (int)MathF.Floor(start.X), top = (int)MathF.Floor(start.Y);
        var differences = new float[run.Width / window.Scale + 3];
        for (int c = 0; c < fill.Channels; c++)
        {
            for (int i = 0; i < differences.Length; i++)
            {
                differences[i] = Between(fill[c], first + i - visible.X, top - visible.Y, start.Y - top)
                    - Between(window.Pixels[c], first + i + offset.X, top + offset.Y, start.Y - top);
            }

            Span<float> copy = patch.Pixels[c].Row(run.Y - patch.Window.Y).Slice(run.X - patch.Window.X, run.Width);
            for (int i = 0; i < copy.Length; i++)
            {
                float at = start.X - first + i * step;
                int left = float.ConvertToIntegerNative<int>(at);
                copy[i] += float.Lerp(differences[left], differences[left + 1], at - left);
            }
        }
    }

    /// <summary>The value a share of the way down from (x, y) to the next row. Beyond its edge, the plane repeats.</summary>
    [MethodImpl(Simd.Inline)]
    private static float Between(Grid<float> plane, int x, int y, float share)
    {
        x = Math.Clamp(x, 0, plane.Width - 1);
        return float.Lerp(plane[x, Math.Clamp(y, 0, plane.Height - 1)], plane[x, Math.Clamp(y + 1, 0, plane.Height - 1)], share);
    }

    /// <summary>A stretch of one row of the hole that shares an offset.</summary>
    private sealed record Run(Rect Pixels, Offset Offset);
}
