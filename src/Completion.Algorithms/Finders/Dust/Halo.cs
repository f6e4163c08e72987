using System.Runtime.CompilerServices;

namespace Completion.Algorithms.Finders.Dust;

/// <summary>
/// Widens a find where its surroundings are plain. Sharpening and compression leave a halo around real dust, which a repair would
/// spread inwards. On plain ground that shows, and a wider repair costs nothing; in texture it is the other way round.
/// </summary>
internal static class Halo
{
    /// <summary>A long find is judged in parts of this side, in pixels.</summary>
    private const int PartSide = 64;

    /// <summary>The halo's width over the root of the find's area, and its limits in pixels, as seen on two real scans.</summary>
    private const float WidthPerSide = 0.3f, LeastWidth = 1, MostWidth = 4.5f;

    /// <summary>The surroundings are a ring of this many pixels beyond the halo.</summary>
    private const float Surroundings = 3;

    /// <summary>They are plain if their luma's quartiles are no further apart than this, where white is 1. Coarse grain passes.</summary>
    private const float PlainRange = 0.07f;

    /// <summary>Nor may this share of them, at either end, lie further apart than this, as where a pen's stroke crosses.</summary>
    private const float StrokeShare = 0.03f, StrokeRange = 0.25f;

    /// <summary>Thick dust scans as white. A white spot that touches a find belongs to it, if it ends within so many pixels.</summary>
    private const float White = 0.85f;
    private const int ClumpReach = 24;

    public static Blemish Around(Blemish find, Image image)
    {
        var pixels = new List<(int X, int Y)>(find.Pixels);
        foreach (Rect part in Tiles.Over(find.Bounds, PartSide, PartSide).Where(find.Touches))
        {
            AddAround(find, part, image, pixels);
        }

        return new Blemish([.. pixels], find.Confidence);
    }

    [MethodImpl(Simd.Hot)]
    private static void AddAround(Blemish find, Rect part, Image image, List<(int X, int Y)> pixels)
    {
        Rect window = part.Grow(ClumpReach).Intersect(image.Frame);
        var own = new Grid<bool>(window.Width, window.Height);
        foreach (var (x, y) in find.Pixels)
        {
            if (part.Contains(x, y))
            {
                own[x - window.X, y - window.Y] = true;
            }
        }

        Grid<float> luma = Colors.Luma(image.Read(window));
        Grid<bool> marks = WithWhiteClump(own, luma) ?? own;
        Grid<float> distances = DistanceTransform.To(marks);
        float width = Math.Clamp(WidthPerSide * MathF.Sqrt(marks.Values.Count(true)), LeastWidth, MostWidth);
        if (!IsPlainAround(distances, width, luma))
        {
            return;
        }

        for (int i = 0; i < own.Values.Length; i++)
        {
            if (distances.Values[i] <= width && !own.Values[i])
            {
                pixels.Add((window.X + i % window.Width, window.Y + i / window.Width));
            }
        }
    }

    /// <summary>The marks with the white pixels that are connected to them; or null if those run on to the window's edge.</summary>
    private static Grid<bool>? WithWhiteClump(Grid<bool> own, Grid<float> luma)
    {
        Grid<bool> clump = FloodFill.Reach(own.Places(), luma.Map(value => value > White), Connectivity.Eight);
        return clump.Places().All(at => own.Frame.Grow(-1).Contains(at.X, at.Y)) ? clump.Or(own) : null;
    }

    [MethodImpl(Simd.Hot)]
    private static bool IsPlainAround(Grid<float> distances, float width, Grid<float> luma)
    {
        var ring = new List<float>();
        for (int i = 0; i < luma.Values.Length; i++)
        {
            if (distances.Values[i] > width && distances.Values[i] <= width + Surroundings)
            {
                ring.Add(luma.Values[i]);
            }
        }

        ring.Sort();
        float Range(float tail) => ring[(int)((1 - tail) * ring.Count)] - ring[(int)(tail * ring.Count)];
        return ring.Count > 0 && Range(0.25f) <= PlainRange && Range(StrokeShare) <= StrokeRange;
    }
}
