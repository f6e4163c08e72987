using System.Numerics;
using System.Runtime.CompilerServices;
using static Completion.Sdk.Simd;

namespace Completion.Algorithms.Fills.Alignment;

/// <summary>
/// Compares a match with the context at every whole step of the context's grid that keeps the hole covered. A vector's lanes
/// are neighbouring shifts. On grids this small, with a band for a context, that takes fewer operations than correlating by FFT.
/// </summary>
internal static class ShiftSearch
{
    /// <summary>How many steps from a given corner are tried, each way.</summary>
    private const int Reach = 3;

    /// <summary>
    /// The best shift of a match whose features, of any resolution, span <paramref name="size"/> photo pixels: anywhere, or
    /// <paramref name="near"/> a corner.
    /// </summary>
    public static (Vector2 Corner, float Cost)? Best(
        Context context, Raster match, Vector2 size, bool isMirrored, Rect mustCover, Vector2? near, Func<Misfit, Vector2, float> cost)
    {
        Vector2 pitch = context.Pitch;
        Rect shifts = Rect.FromEdges(
            (int)Math.Ceiling((mustCover.Right - size.X) / pitch.X - 1e-3), (int)Math.Ceiling((mustCover.Bottom - size.Y) / pitch.Y - 1e-3),
            (int)(mustCover.X / pitch.X) + 1, (int)(mustCover.Y / pitch.Y) + 1);
        if (near is { } corner)
        {
            Vector2 steps = Vector2.Round(corner / pitch);
            shifts = shifts.Intersect(new Rect((int)steps.X, (int)steps.Y, 1, 1).Grow(Reach));
        }

        if (shifts.IsEmpty)
        {
            return null;
        }

        // The match as the context sees it under the greatest shift, and on to the least. Beyond its edge, it repeats.
        var (last, step) = (new Vector2(shifts.Right - 1, shifts.Bottom - 1), pitch * new Vector2(match.Width, match.Height) / size);
        Vector2 origin = (new Vector2(context.Bounds.X, context.Bounds.Y) - last) * step;
        var across = new Axis(context.Bounds.Width + RoundUp(shifts.Width), origin.X, step.X);
        var down = new Axis(context.Bounds.Height + shifts.Height, origin.Y, step.Y);
        Raster canvas = Resample.Warp(match, isMirrored ? across.Mirrored(match.Width) : across, down, Kernel.Area);
        var best = Search(context, canvas, shifts.Width, shifts.Height, (misfit, back) => cost(misfit, (last - back) * pitch));
        return ((last - best.Back) * pitch, best.Cost);
    }

    [MethodImpl(Hot)]
    private static (Vector2 Back, float Cost) Search(
        Context context, Raster canvas, int columns, int rows, Func<Misfit, Vector2, float> cost)
    {
        (Vector2 Back, float Cost) best = (default, float.MaxValue);
        Span<Moments> color = stackalloc Moments[Lanes], edges = stackalloc Moments[Lanes];
        for (int y = 0; y < rows; y++)
        {
            for (int x = 0; x < columns; x += Lanes)
            {
                int start = y * canvas.Width + x;
                Accumulate(context, canvas, start, isEdges: false, color);
                Accumulate(context, canvas, start, isEdges: true, edges);
                for (int k = 0; k < Math.Min(Lanes, columns - x); k++)
                {
                    float here = cost(context.Compare(color[k], edges[k]), new Vector2(x + k, y));
                    best = here < best.Cost ? (new Vector2(x + k, y), here) : best;
                }
            }
        }

        return best;
    }

    /// <summary>The moments of four features, for each lane's shift.</summary>
    [MethodImpl(Hot)]
    private static void Accumulate(Context context, Raster canvas, int start, bool isEdges, Span<Moments> moments)
    {
        var (first, width, bounds) = (isEdges ? 4 : 0, canvas.Width, context.Bounds);
        int corner = bounds.Y * width + bounds.X, length = (bounds.Height - 1) * width + bounds.Width + Lanes - 1;
        Vectors planeA = new(canvas[first].Values, start, length), planeB = new(canvas[first + 1].Values, start, length);
        Vectors planeC = new(canvas[first + 2].Values, start, length), planeD = new(canvas[first + 3].Values, start, length);
        Sums a = default, b = default, c = default, d = default;
        foreach (ref readonly Sample sample in context.Samples.AsSpan())
        {
            nint i = sample.Y * width + sample.X - corner;
            Vector4 own = isEdges ? sample.Edges : sample.Color;
            var weight = new Vector<float>(sample.Weight);
            a.Add(weight, planeA[i], own.X);
            b.Add(weight, planeB[i], own.Y);
            c.Add(weight, planeC[i], own.Z);
            d.Add(weight, planeD[i], own.W);
        }

        for (int k = 0; k < Lanes; k++)
        {
            moments[k] = new Moments(
                new(a.Sum[k], b.Sum[k], c.Sum[k], d.Sum[k]),
                new(a.Squares[k], b.Squares[k], c.Squares[k], d.Squares[k]),
                new(a.Products[k], b.Products[k], c.Products[k], d.Products[k]));
        }
    }

    private struct Sums
    {
        public Vector<float> Sum, Squares, Products;

        [MethodImpl(Inline)]
        public void Add(Vector<float> weight, Vector<float> match, float context)
        {
            Vector<float> weighted = weight * match;
            Sum += weighted;
            Squares = Vector.MultiplyAddEstimate(weighted, match, Squares);
            Products = Vector.MultiplyAddEstimate(weighted, new(context), Products);
        }
    }
}
