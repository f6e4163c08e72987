namespace Completion.Algorithms.Segmentation;

/// <summary>Turns a split in two into the figure that a person would point at.</summary>
internal static class Figure
{
    /// <summary>The side of a level set that has less of the frame's edge.</summary>
    public static Grid<bool> Of(Grid<float> phi)
    {
        bool isInside = Edge(phi.Frame).Sum(i => phi.Values[i] > 0 ? 1 : -1) <= 0;
        return phi.Map(value => value > 0 == isInside);
    }

    /// <summary>Adds whatever the figure encloses.</summary>
    public static Grid<bool> FillGaps(Grid<bool> figure)
    {
        var filled = new Grid<bool>(figure.Width, figure.Height);
        Array.Fill(filled.Values, true);
        var pending = new Stack<int>(Edge(figure.Frame));
        while (pending.TryPop(out int i))
        {
            if ((uint)i < filled.Values.Length && filled.Values[i] && !figure.Values[i])
            {
                // A step off the end of a row lands on the edge, which is outside or figure anyway.
                filled.Values[i] = false;
                pending.Push(i - 1);
                pending.Push(i + 1);
                pending.Push(i - figure.Width);
                pending.Push(i + figure.Width);
            }
        }

        return filled;
    }

    private static IEnumerable<int> Edge(Rect grid) =>
        Enumerable.Range(0, grid.Width).SelectMany(x => new[] { x, (grid.Height - 1) * grid.Width + x })
            .Concat(Enumerable.Range(0, grid.Height).SelectMany(y => new[] { y * grid.Width, (y + 1) * grid.Width - 1 }));
}
