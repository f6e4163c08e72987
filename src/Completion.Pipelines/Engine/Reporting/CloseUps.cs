namespace Completion.Engine.Reporting;

/// <summary>Pictures of the place where several fills of one photo differ, all of one size, to be compared by eye.</summary>
internal static class CloseUps
{
    private const int Side = 480, Margin = 32;

    /// <summary>A detail is this many times as wide as the damage is thick, so that it shows a stretch with its surroundings.</summary>
    private const int Thicknesses = 8;

    /// <summary>The least that a detail shows: a third of <see cref="Side"/>, so that thin damage is enlarged three times.</summary>
    private const int LeastDetail = Side / 3;

    /// <summary>The largest hole with its surroundings or, if it is far longer than thick, the part that was filled worst.</summary>
    public static Rect View(Mask mask, Image filled, Image truth)
    {
        Mask hole = Holes.Split(mask).MaxBy(part => part.Count)!;
        Rect window = hole.Window(Margin);
        int side = Math.Max(LeastDetail, Thicknesses * Thickness(hole));
        return Math.Max(window.Width, window.Height) > 1.5 * side
            ? Details(window, side).MaxBy(detail => SquaredError(filled.Read(detail), truth.Read(detail)))
            : window;
    }

    public static Raster Of(Image photo, Rect view) => Drawing.CloseUp(photo, view, Side);

    /// <summary>What the fills had to work with: the input if it is damaged itself, and else the truth with the mask blacked out.</summary>
    public static Raster OfDamage(Mask mask, Image filled, Image truth, Rect view)
    {
        bool isInputClean = filled.Decoded.Span.SequenceEqual(truth.Decoded.Span);
        Image damaged = isInputClean
            ? Image.From(Holes.ReadKnown(truth, mask, view), truth.Depth)
            : Image.From(new Image(filled.Width, filled.Height, filled.Channels, filled.Depth, filled.Decoded).Read(view), filled.Depth);
        return Of(damaged, damaged.Frame);
    }

    /// <summary>The area over half the outline: about the width of a scratch, whichever way it runs.</summary>
    private static int Thickness(Mask hole)
    {
        Grid<bool> marks = hole.Read(hole.Bounds.Grow(1));
        return hole.Count / marks.Places().Sum(at => (marks[at.X - 1, at.Y] ? 0 : 1) + (marks[at.X, at.Y - 1] ? 0 : 1));
    }

    private static IEnumerable<Rect> Details(Rect window, int side)
    {
        var (width, height) = (Math.Min(side, window.Width), Math.Min(side, window.Height));
        return
            from row in Enumerable.Range(0, (window.Height + height - 1) / height)
            from column in Enumerable.Range(0, (window.Width + width - 1) / width)
            let x = Math.Min(window.X + column * width, window.Right - width)
            let y = Math.Min(window.Y + row * height, window.Bottom - height)
            select new Rect(x, y, width, height);
    }

    private static float SquaredError(Raster a, Raster b) =>
        a.Planes.Zip(b.Planes, (first, second) => Simd.SquaredDistance(first.Values, second.Values)).Sum();
}
