namespace Completion.Sdk;

/// <summary>Takes a mask apart into holes that can be filled on their own, each in its own window.</summary>
public static class Holes
{
    private const int CellSide = 16;

    /// <summary>The mask's holes, from the top. Marks within 16 pixels of each other always share a hole.</summary>
    public static IReadOnlyList<Mask> Split(Mask mask)
    {
        Grid<bool> cells = MarkedCells(mask);
        List<(int X, int Y)>[] groups = [.. cells.Components(Connectivity.Eight)];

        // Long parallel scratches have windows that mostly overlap: one window is then less work.
        return groups.Length == 1 || groups.Sum(group => group.Bounds().Area) > 2 * cells.Frame.Area
            ? [mask]
            : [.. groups.Select(group => Extract(mask, group))];
    }

    /// <summary>
    /// Fills each hole in a window of its own, and a long thin one in overlapping pieces. Whatever the kernel does, it cannot see
    /// what was under the mask, and only the mask's pixels change.
    /// </summary>
    /// <param name="image">The photo.</param>
    /// <param name="mask">The pixels to replace.</param>
    /// <param name="margin">How many pixels around a hole the kernel needs; at least 1.</param>
    /// <param name="kernel">Fills the marked pixels of a window in place. It may be called on several threads at once.</param>
    /// <param name="progress">Told the share of the work that is done.</param>
    public static Image Fill(Image image, Mask mask, int margin, Action<Raster, Grid<bool>> kernel, Action<double>? progress = null)
    {
        Image FillAll(Image photo, Mask all, IReadOnlyList<Mask> parts, Action<double>? report) => HoleScheduler.Fill(
            photo, all, parts, hole => hole.Window(margin), (seen, unknown, hole) => FillOne(seen, unknown, hole, margin, kernel), report);

        // A blot would keep the scratches that it lies on from being cut, so it goes first.
        IReadOnlyList<Mask> holes = Split(mask);
        Mask[] blots = [.. holes.Select(HoleScheduler.Blots).OfType<Mask>().SelectMany(Split)];
        if (blots.Length == 0)
        {
            return FillAll(image, mask, holes, progress);
        }

        Mask rest = mask.Without(blots);
        return FillAll(FillAll(image, mask, blots, null), rest, Split(rest), progress);
    }

    /// <summary>A window of the photo, with zero in place of whatever lies under the mask.</summary>
    public static Raster ReadKnown(Image image, Mask mask, Rect window) => image.Read(window, hidden: mask);

    /// <summary>Gives a kernel one hole's window, and keeps the rectangle around the hole.</summary>
    internal static Patch FillOne(Image image, Mask mask, Mask hole, int margin, Action<Raster, Grid<bool>> kernel)
    {
        Rect window = hole.Window(margin);
        Raster pixels = ReadKnown(image, mask, window);
        kernel(pixels, mask.Read(window));
        bool isMostlyMargin = window.Area > 2 * hole.Bounds.Area;
        return isMostlyMargin ? new(hole.Bounds, pixels.Crop(hole.Bounds.Shift(-window.X, -window.Y)), hole) : new(window, pixels, hole);
    }

    /// <summary>A coarse grid over the mask's bounds: whether a cell holds a mark.</summary>
    private static Grid<bool> MarkedCells(Mask mask)
    {
        Rect bounds = mask.Bounds;
        var cells = new Grid<bool>((bounds.Width + CellSide - 1) / CellSide, (bounds.Height + CellSide - 1) / CellSide);
        for (int y = 0; y < bounds.Height; y++)
        {
            ReadOnlySpan<bool> row = mask.Row(bounds.Y + y);
            for (int x = 0; x < row.Length && row[x..].IndexOf(true) is >= 0 and int gap; x += CellSide - x % CellSide)
            {
                x += gap;
                cells[x / CellSide, y / CellSide] = true;
            }
        }

        return cells;
    }

    private static Mask Extract(Mask mask, List<(int X, int Y)> cells)
    {
        Rect Pixels(Rect area) => new Rect(area.X * CellSide, area.Y * CellSide, area.Width * CellSide, area.Height * CellSide)
            .Shift(mask.Bounds.X, mask.Bounds.Y);
        Rect window = Pixels(cells.Bounds());
        var marks = new Grid<bool>(window.Width, window.Height);
        foreach (var (x, y) in cells)
        {
            Rect cell = Pixels(new Rect(x, y, 1, 1));
            marks.Paste(mask.Read(cell), cell.X - window.X, cell.Y - window.Y);
        }

        return new Mask(mask.Width, mask.Height, marks, window.X, window.Y);
    }
}
