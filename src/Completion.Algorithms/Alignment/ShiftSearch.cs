using System.Numerics;
using System.Runtime.CompilerServices;
using Completion.Algorithms.Imaging;
using static Completion.Algorithms.Simd;

namespace Completion.Algorithms.Alignment;

/// <summary>
/// Compares a match with the context at every whole step of the context's grid that keeps the hole covered. A vector's lanes
/// are neighbouring shifts. On grids this small, with a band for a context, that takes fewer operations than correlating by FFT.
/// </summary>
internal static class ShiftSearch
{
    /// <summary>The best shift of a match whose features, of any resolution, span <paramref name="size"/> photo pixels.</summary>
    public static (Vector2 Corner, float Cost)? Best(
        Context context, Raster match, Vector2 size, bool isMirrored, Rect mustCover, Func<Misfit, Vector2, float> cost)
    {
        Vector2 pitch = context.Pitch;
        Rect shifts = Rect.FromEdges(
            (int)Math.Ceiling((mustCover.Right - size.X) / pitch.X - 1e-3), (int)Math.Ceiling((mustCover.Bottom - size.Y) / pitch.Y - 1e-3),
            (int)(mustCover.X / pitch.X) + 1, (int)(mustCover.Y / pitch.Y) + 1);
        if (shifts.IsEmpty)
        {
            return null;
        }

        // The match as the context sees it under the greatest shift, and on to the least. Beyond its edge, it repeats.
        var (last, step) = (new Vector2(shifts.Right - 1, shifts.Bottom - 1), pitch * new Vector2(match.Width, match.Height) / size);
        Vector2 origin = (new Vector2(context.Bounds.X, context.Bounds.Y) - last) * step;
        var across = new Axis(context.Bounds.Width + RoundUp(shifts.Width), origin.X, step.X);
        Raster canvas = Resample.Warp(
            match, isMirrored ? across.Mirrored(match.Width) : across, new Axis(context.Bounds.Height + shifts.Height, origin.Y, step.Y), Kernel.Area);
        var best = Search(context, canvas, shifts.Width, shifts.Height, (misfit, back) => cost(misfit, (last - back) * pitch));
        return ((last - best.Back) * pitch, best.Cost);
    }

    [MethodImpl(Hot)]
    private static (Vector2 Back, float Cost) Search(Context context, Raster canvas, int columns, int rows, Func<Misfit, Vector2, float> cost)
    {
        (Vector2 Back, float Cost) best = (default, float.MaxValue);
        for (int y = 0; y < rows; y++)
        {
            for (int x = 0; x < columns; x += Lanes)
            {
                int start = (y - context.Bounds.Y) * canvas.Width + x - context.Bounds.X;
                Sums l = Accumulate(context, canvas, 0, start), a = Accumulate(context, canvas, 1, start);
                Sums b = Accumulate(context, canvas, 2, start), t = Accumulate(context, canvas, 3, start);
                for (int k = 0; k < Math.Min(Lanes, columns - x); k++)
                {
                    var moments = new Moments(
                        new(l.Sum[k], a.Sum[k], b.Sum[k], t.Sum[k]),
                        new(l.Squares[k], a.Squares[k], b.Squares[k], t.Squares[k]),
                        new(l.Products[k], a.Products[k], b.Products[k], t.Products[k]));
                    float here = cost(context.Compare(moments), new Vector2(x + k, y));
                    best = here < best.Cost ? (new Vector2(x + k, y), here) : best;
                }
            }
        }

        return best;
    }

    [MethodImpl(Hot)]
    private static Sums Accumulate(Context context, Raster canvas, int feature, int start)
    {
        Vector<float> sum = default, squares = default, products = default;
        var (values, width) = (canvas[feature].Values, canvas.Width);
        foreach (ref readonly Sample sample in context.Samples.AsSpan())
        {
            Vector<float> match = values.At(start + sample.Y * width + sample.X), weighted = sample.Weight * match;
            sum += weighted;
            squares += weighted * match;
            products += weighted * sample.Value[feature];
        }

        return new Sums(sum, squares, products);
    }

    private readonly record struct Sums(Vector<float> Sum, Vector<float> Squares, Vector<float> Products);
}
