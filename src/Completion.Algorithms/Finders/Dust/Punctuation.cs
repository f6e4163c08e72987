namespace Completion.Algorithms.Finders.Dust;

/// <summary>
/// The dot of a large i, a full stop or a piece of a bar code looks just like a speck. It differs in its company: on plain paper, a
/// letter from the same pen stands right beside it. Only dark finds are judged so, since a negative's white dust often lies in clumps.
/// </summary>
internal static class Punctuation
{
    /// <summary>The longest side of such a mark, and how many of its own sides away its company is sought. In pixels.</summary>
    private const int LongestSide = 40, LeastReach = 10;
    private const float ReachPerSide = 1.5f;

    /// <summary>A letter ends within so many reaches of the mark. A frame or the edge of a table runs on.</summary>
    private const int LetterReaches = 6;

    /// <summary>The ground is paper if this share of it is within this share of the mark's contrast from its median.</summary>
    private const float PaperShare = 0.6f, PaperTolerance = 0.12f;

    /// <summary>One pen drew both, so their tones differ by under this share of the contrast, and their thickness by this factor.</summary>
    private const float InkTolerance = 0.2f, ThicknessFactor = 2;

    /// <summary>The log odds by which such company speaks against dust.</summary>
    private const float Against = 7;

    public static float Evidence(Blemish find, Image image)
    {
        int side = Math.Max(find.Bounds.Width, find.Bounds.Height), reach = Math.Max(LeastReach, (int)(ReachPerSide * side));
        if (side > LongestSide)
        {
            return 0;
        }

        Rect near = find.Bounds.Grow(reach).Intersect(image.Frame), wide = find.Bounds.Grow(LetterReaches * reach).Intersect(image.Frame);
        Grid<float> ground = Colors.Luma(image.Read(near));
        float ink = find.Pixels.Select(pixel => ground[pixel.X - near.X, pixel.Y - near.Y]).Quantile(0.1);
        float paper = ground.Values.Median(), contrast = paper - ink;
        if (ground.Values.Count(value => Math.Abs(value - paper) < PaperTolerance * contrast) <= PaperShare * near.Area)
        {
            return 0;
        }

        Grid<float> luma = Colors.Luma(image.Read(wide));
        Grid<bool> inked = luma.Map(value => value < paper - contrast / 2);
        Grid<float> depths = DistanceTransform.To(inked, false);
        float thickness = find.Pixels.Max(pixel => depths[pixel.X - wide.X, pixel.Y - wide.Y]);
        var own = find.Pixels.Select(pixel => (pixel.X - wide.X, pixel.Y - wide.Y)).ToHashSet();
        bool IsLetter(List<(int X, int Y)> shape) =>
            shape.Exists(p => near.Contains(p.X + wide.X, p.Y + wide.Y))
            && luma.Frame.Grow(-1).Contains(shape.Bounds())
            && !own.Overlaps(shape)
            && shape.Max(p => depths[p.X, p.Y]) / thickness is > 1 / ThicknessFactor and < ThicknessFactor
            && Math.Abs(shape.Select(p => luma[p.X, p.Y]).Quantile(0.1) - ink) < InkTolerance * contrast;
        return inked.Components(Connectivity.Eight).Any(IsLetter) ? -Against : 0;
    }
}
