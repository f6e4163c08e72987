using System.Numerics;
using System.Runtime.CompilerServices;

namespace Completion.Algorithms.Fills.Bursts;

/// <summary>The least patch that has a shape: a cell, and one at the end of each of four arms.</summary>
/// <param name="Arm">In cells.</param>
/// <param name="Found">The mean difference of two crosses that show the same.</param>
/// <param name="Absent">That of two which have nothing in common.</param>
internal sealed record Cross(int Arm, float Found, float Absent)
{
    private const int Count = 5;

    /// <summary>From 0 if the cross at (x, y) is found in another picture, within so many cells, to 1 if nothing like it is.</summary>
    [MethodImpl(Simd.Hot)]
    public float Absence(Grid<Vector4> picture, int x, int y, Grid<Vector4> other, int across, int down)
    {
        Rect inner = picture.Frame.Grow(-Arm);
        (x, y) = (Math.Max(Arm, Math.Min(x, inner.Right - 1)), Math.Max(Arm, Math.Min(y, inner.Bottom - 1)));
        Rect near = new Rect(x - across, y - down, 2 * across + 1, 2 * down + 1).Intersect(inner);
        var (own, theirs, width) = (picture.Values, other.Values, picture.Width);
        var (at, side, below, least) = (y * width + x, Arm, Arm * width, Count * Absent);
        for (int row = near.Y; row < near.Bottom; row++)
        {
            for (int to = row * width + near.X; to < row * width + near.Right && least > Count * Found; to++)
            {
                if (Vector4.LessThanAll(Vector4.Abs(own[at] - theirs[to]), new Vector4(least / 2)))
                {
                    float sum = CellPicture.Size(own[at] - theirs[to]);
                    sum += CellPicture.Size(own[at - side] - theirs[to - side]) + CellPicture.Size(own[at + side] - theirs[to + side]);
                    sum += CellPicture.Size(own[at - below] - theirs[to - below]) + CellPicture.Size(own[at + below] - theirs[to + below]);
                    least = float.MinNative(least, sum);
                }
            }
        }

        return Interpolation.Ramp(least / Count, Found, Absent);
    }
}
