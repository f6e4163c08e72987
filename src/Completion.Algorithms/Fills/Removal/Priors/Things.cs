using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Completion.Algorithms.Fills.Removal.Patches;

namespace Completion.Algorithms.Fills.Removal.Priors;

/// <summary>
/// Bars from a margin's sources whatever occurs once, such as a person or a sign. A hole inside the photo may need such a source to meet
/// its far side, and only pays for it; a margin has no far side. A thing is rare as a patch, which a crowd or a cloud is not, and has
/// a colour that some circle around it lacks, which a skyline does not.
/// </summary>
internal static class Things
{
    /// <summary>They are sought where the photo's longer side has at most this many texels, and their rarity also at half that.</summary>
    private const int MostSide = 360;

    /// <summary>The least <see cref="Rarity"/> of a thing.</summary>
    private const float LeastRarity = 0.3f;

    /// <summary>The least distance of its colour from a circle's, in 8-bit levels: in black, and more for each level of its luma.</summary>
    private const float LeastContrast = 5, ContrastPerLuma = 0.075f;

    /// <summary>In texels: a rare patch's reach, the σ within which foreign texels are counted, and how much more is barred.</summary>
    private const float PatchReach = 4, Sigma = 1.5f, Fringe = 2;

    /// <summary>Below this density, foreign texels are glints.</summary>
    private const float LeastDensity = 0.2f;

    /// <summary>The circles' radii, as shares of the photo's longer side: from a distant walker's size to a near one's.</summary>
    private static readonly float[] Radii = [0.03f, 0.06f, 0.12f, 0.22f];

    public static HoleWindow BarredIn(HoleWindow window, int photoSide)
    {
        HoleWindow small = window;
        while (photoSide / small.Scale > MostSide)
        {
            small = small.Halve();
        }

        if (Pyramid.Of(small) is not [{ HoleSize: > 0, Samples: [_, ..] } level, ..] levels)
        {
            return window;
        }

        Rect frame = level.Frame;
        Rarity[] rarities = [.. levels.Take(2).Select(each => new Rarity(each, margin: Math.Max(frame.Width, frame.Height)))];
        Grid<bool> Where(Func<int, int, bool> holds) => new(frame.Width, frame.Height, (x, y) => holds(frame.X + x, frame.Y + y));
        Grid<bool> rare = Morphology.Grow(Where((x, y) => Array.Exists(rarities, at => at.At(level, x, y) > LeastRarity)), PatchReach);
        Offset[][] circles = [.. Radii.Select(share => Circle(share * photoSide / small.Scale))];
        Grid<bool> foreign = Where((x, y) => rare[x - frame.X, y - frame.Y] && Array.Exists(circles, circle => Lacks(level, circle, x, y)));
        Grid<bool> things = Morphology.Grow(Filters.Gaussian(foreign.ToFloats(), Sigma).Map(density => density > LeastDensity), Fringe);

        // A horizon needs all that can be had of itself, so birds above it must not bar it.
        StraightEdge[] open = [.. StraightEdges.Across(level).Where(edge => edge.IsOpen)];
        Grid<bool> onEdges = Where((x, y) => Array.Exists(open, edge => Math.Abs(edge.Aside(new(x + 0.5f, y + 0.5f))) <= Fringe));
        things = things.And(onEdges.Not().Or(Morphology.Grow(foreign, 1)));

        var (usable, step) = (window.Usable, small.Scale / window.Scale);
        HoleWindow barred = window with { Usable = usable.And(new(usable.Width, usable.Height, (x, y) => !things[x / step, y / step])) };
        return barred.HasPatch ? barred : window;
    }

    private static Offset[] Circle(float radius) =>
    [
        .. from step in Enumerable.Range(0, (int)(MathF.Tau * radius) + 1)
           select Offset.Nearest(radius * new Vector2(MathF.Cos(step / radius), MathF.Sin(step / radius))),
    ];

    /// <summary>
    /// Whether the texel at (x, y) is unlike all on a circle around it, of which at least a third must be known. Blends of neighbours on
    /// the circle count too, since an edge mixes its two sides.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    private static bool Lacks(PyramidLevel level, Offset[] circle, int x, int y)
    {
        static Vector4 Color(Texel texel) => Vector128.Sqrt(PatchDistance.Weights.Color).AsVector4() * texel.Color.AsVector4();
        var (own, last, known) = (Color(level.At(x, y)), Vector4.Zero, 0);
        foreach (Offset offset in circle)
        {
            if (level.At(x + offset.X, y + offset.Y) is { IsKnown: true } texel)
            {
                Vector4 next = Color(texel), back = known++ == 0 ? default : last - next;
                float share = Math.Clamp(Vector4.Dot(own - next, back) / (back.LengthSquared() + 1), 0, 1);
                if (Vector4.Distance(own, next + share * back) < LeastContrast + ContrastPerLuma * own.X)
                {
                    return false;
                }

                last = next;
            }
        }

        return level.At(x, y).IsKnown && 3 * known >= circle.Length;
    }
}
