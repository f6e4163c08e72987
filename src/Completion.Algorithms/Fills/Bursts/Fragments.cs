namespace Completion.Algorithms.Fills.Bursts;

/// <summary>
/// Finds the pieces of people that a labelling takes from the shots. A cut prices only the length of a seam, so it will part legs from
/// a body where that saves a larger area; and a fill from the photo would carry such a piece on. Lengths and areas are in cells.
/// </summary>
/// <param name="comparison">The sources.</param>
/// <param name="photoArea">That of all the photo, of which the sources may show only a window.</param>
internal sealed class Fragments(Comparison comparison, double photoArea)
{
    /// <summary>The most that is filled from the photo in one piece, as a share of its area.</summary>
    public const float MostShare = 0.012f;

    /// <summary>The room that is left around a piece, for its outline and what its suspicion misses.</summary>
    public const int Margin = 3;

    /// <summary>A figure is whole if it is cut along less than this share of the square root of its area, or than this length.</summary>
    private const float MostCut = 0.25f, LeastCut = 3;

    /// <summary>Less than this is as often a misfit edge, and mending it would show more than it does.</summary>
    private const int LeastArea = 12;

    /// <summary>The suspicion of a figure where the scenery is known, and in a crowd, where the ground is suspect too.</summary>
    private const float Suspect = 1.1f, SuspectInCrowd = 1.3f;

    /// <summary>Where two people overlap and no third source tells, the ground beside them is suspect too, but is less strange.</summary>
    private const float Strange = 0.8f;

    /// <summary>A figure does not go on in a source that differs by more.</summary>
    private const float Distinct = 0.5f;

    public static bool IsWhole(int area, int cut) => cut < Math.Max(LeastCut, MostCut * Math.Sqrt(area));

    /// <summary>The pieces that end at a blocked area or at another source.</summary>
    public Grid<bool> AtAnySeam(Grid<byte> labels)
    {
        Grid<bool> ends = Ends(labels);
        return Find(labels, Strange, (shot, x, y) => ends[x, y]
            || (labels[x, y] != shot && IsFigure(shot, x, y) && comparison.Difference(shot, labels[x, y])[x, y] > Distinct));
    }

    /// <summary>Those that go on where the photo is kept and is empty, and so are not of someone who stays.</summary>
    public Grid<bool> AtEmptyPhoto(Grid<byte> labels) => Find(labels, leastStrangeness: 0, (shot, x, y) =>
        labels[x, y] == Comparison.Photo && comparison.Added(shot, y * labels.Width + x) > 0);

    /// <summary>Those that end where the shots do.</summary>
    public Grid<bool> OnRim(Grid<byte> labels)
    {
        Grid<bool> ends = Ends(labels).And(Morphology.Grow(comparison.Rim.Cells, 1));
        return Find(labels, leastStrangeness: 0, (_, x, y) => ends[x, y]);
    }

    /// <summary>The blocked cells and those beside them, since a figure's last cell is often less suspect than the rest.</summary>
    private Grid<bool> Ends(Grid<byte> labels) => Morphology.Grow(labels.Map(label => label == comparison.Blocked), 1);

    private bool IsFigure(int source, int x, int y) => source != Comparison.Photo && source != comparison.Blocked
        && comparison.Suspicion[source][x, y] > float.Lerp(SuspectInCrowd, Suspect, comparison.Scenery.Known[x, y]);

    /// <summary>The pieces, with room around them. <paramref name="cuts"/> says whether a cell cuts a shot's figure beside it.</summary>
    private Grid<bool> Find(Grid<byte> labels, float leastStrangeness, Func<int, int, int, bool> cuts)
    {
        int CutsAt((int X, int Y) at) => FloodFill.Sides.Count(side =>
            labels.Frame.Contains(at.X + side.X, at.Y + side.Y) && cuts(labels[at.X, at.Y], at.X + side.X, at.Y + side.Y));
        var figures = new Grid<bool>(labels.Width, labels.Height, (x, y) =>
            IsFigure(labels[x, y], x, y) && comparison.Strangeness[labels[x, y]][x, y] >= leastStrangeness);
        var pieces = figures.Components(Connectivity.Eight)
            .Where(piece => piece.Count >= LeastArea && piece.Count <= MostShare * photoArea
                && !IsWhole(piece.Count, piece.Sum(CutsAt)));
        return Morphology.Grow(pieces.SelectMany(piece => piece).ToMarks(labels.Frame), Margin);
    }
}
