namespace Completion.Algorithms.Fills.Bursts;

/// <summary>
/// The cells along the frame that few shots reach, and all that none does. There no shot can outvote another, and someone who has
/// not moved between two looks like scenery. So whoever stands at its edge is taken to go on into it. Lengths are in cells.
/// </summary>
internal sealed class Rim
{
    private const int MostDepth = 16;

    /// <summary>Nothing tells where a figure ends in it, so that is taken to widen by this slope, from this margin.</summary>
    private const float ConeSlope = 1.2f, ConeMargin = 4;

    private readonly Grid<float> depth;

    public Rim(CellPicture[] shots)
    {
        var counts = new Grid<float>(shots[0].Covered.Width, shots[0].Covered.Height);
        Array.ForEach(shots, shot => Simd.AddScaled(counts.Values, shot.Covered.ToFloats().Values, 1));
        Grid<float> beyond = DistanceTransform.To(counts.Map(count => 2 * count >= shots.Length));
        Rect inner = counts.Frame.Grow(-MostDepth);
        Cells = new(counts.Width, counts.Height, (x, y) =>
            counts[x, y] == 0 || (beyond[x, y] is > 0 and <= MostDepth && !inner.Contains(x, y)));
        depth = DistanceTransform.To(Cells, false);
    }

    public Grid<bool> Cells { get; }

    /// <summary>The part of it into which some figures may reach.</summary>
    public Grid<bool> ReachOf(Grid<bool> figures)
    {
        Grid<float> away = DistanceTransform.To(figures);
        return Cells.Places().Where(at => away[at.X, at.Y] <= ConeSlope * depth[at.X, at.Y] + ConeMargin).ToMarks(Cells.Frame);
    }
}
