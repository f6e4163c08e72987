using System.Numerics.Tensors;
using Completion.Algorithms.Imaging;

namespace Completion.Algorithms.Copying;

/// <summary>Tells the holes that need another treatment than an object does.</summary>
internal static class HoleShapes
{
    private const float ThinDepth = 4, NarrowDepth = 24;
    private const int SprawlingArea = 1 << 20, PieceSide = 384, Overlap = 48;

    /// <summary>Whether it is a scratch or a speck, which is better predicted than copied. Where strokes cross it may be deeper.</summary>
    public static bool IsThin(Mask hole) => Depths(hole) is var depths
        && TensorPrimitives.Max(depths) <= 2 * ThinDepth && depths.Count(depth => depth > ThinDepth) <= hole.Count / 20;

    /// <summary>Whether it is like a cable across a camera file: narrow, in a rectangle too large to solve at once.</summary>
    public static bool Sprawls(Mask hole) => hole.Bounds.Area > SprawlingArea && TensorPrimitives.Max(Depths(hole)) <= NarrowDepth;

    /// <summary>Cuts a hole along a grid. Each piece is solved with some of its neighbours, so that their fills meet.</summary>
    public static IEnumerable<(Mask Kept, Mask Solved)> Pieces(Mask hole)
    {
        Mask Within(Rect part) => new(hole.Width, hole.Height, hole.Read(part), part.X, part.Y);
        for (int y = hole.Bounds.Y; y < hole.Bounds.Bottom; y += PieceSide)
        {
            for (int x = hole.Bounds.X; x < hole.Bounds.Right; x += PieceSide)
            {
                if (Within(new Rect(x, y, PieceSide, PieceSide)) is { IsEmpty: false } kept)
                {
                    yield return (kept, Within(kept.Bounds.Grow(Overlap)));
                }
            }
        }
    }

    private static float[] Depths(Mask hole) => DistanceTransform.To(hole.Read(hole.Window(1)), false).Values;
}
