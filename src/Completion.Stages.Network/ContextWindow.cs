namespace Completion.Stages.Network;

/// <summary>A part of the photo that the network sees in one run, and the holes that it fills there.</summary>
/// <param name="Place">A square, as far as the photo has room for it.</param>
/// <param name="Scale">The network's pixels for one of the photo's: 1, or less if the window is too large for it.</param>
/// <param name="Holes">The holes that lie in it with their context.</param>
internal sealed record ContextWindow(Rect Place, double Scale, IReadOnlyList<Mask> Holes)
{
    /// <summary>A hole is seen with this many pixels around it, or with half the side of a square of its area if that is more.</summary>
    private const int LeastContext = 32;

    public bool IsShrunk => Scale < 1;

    /// <summary>Windows for all the holes. A run is slow, so holes that fit in one square of the network's side share it.</summary>
    public static List<ContextWindow> Cover(IReadOnlyList<Mask> holes, int side)
    {
        List<(Rect Needed, List<Mask> Holes)> groups = [];
        foreach (Mask hole in holes)
        {
            Rect needed = hole.Window(Math.Max(LeastContext, (int)Math.Sqrt(hole.Count) / 2));
            if (groups.FindIndex(group => LongerSide(group.Needed.Union(needed)) <= side) is >= 0 and int index)
            {
                groups[index].Holes.Add(hole);
                groups[index] = (groups[index].Needed.Union(needed), groups[index].Holes);
            }
            else
            {
                groups.Add((needed, [hole]));
            }
        }

        return groups.ConvertAll(group => Around(group.Needed, group.Holes, side));
    }

    private static int LongerSide(Rect rect) => Math.Max(rect.Width, rect.Height);

    private static ContextWindow Around(Rect needed, List<Mask> holes, int networkSide)
    {
        Rect frame = holes[0].Frame;
        int side = Math.Max(networkSide, LongerSide(needed));
        int Start(int first, int length, int room) => Math.Max(0, Math.Min(first - (side - length) / 2, room - side));
        var square = new Rect(Start(needed.X, needed.Width, frame.Width), Start(needed.Y, needed.Height, frame.Height), side, side);
        return new ContextWindow(square.Intersect(frame), (double)networkSide / side, holes);
    }
}
