using Completion.Algorithms.Fills.Bursts;
using Cells = System.Collections.Generic.List<(int X, int Y)>;

namespace Completion.Algorithms.Finders.PassersBy;

/// <summary>
/// What a photomontage leaves of people where no shot shows what is behind them: because someone else stands there, or because the
/// shots end. A find takes its remainders along, to be filled from the photo itself. Lengths and areas are in cells.
/// </summary>
internal sealed class Remainders
{
    /// <summary>The suspicion of a remainder, of a cell that belongs to a figure, and of a remainder that is one by itself.</summary>
    private const float Suspect = 1.1f, InFigure = 1.2f, Stuck = 1.25f;

    /// <summary>A cell with less support is not borne out, and one that differs more from its replacement belongs to a figure.</summary>
    private const float LeastSupport = 0.3f, Distinct = 0.7f;

    /// <summary>The furthest beyond the edge of the shots that is filled from the photo.</summary>
    private const float MostDepth = 20;

    /// <summary>The least contact that joins a remainder to a figure, and the least area of one that stands alone.</summary>
    private const int LeastContact = 3, LeastStuck = 100;

    /// <summary>Shoes are looked for this share of a figure's height below it.</summary>
    private const float LegShare = 0.4f;

    private readonly Comparison comparison;
    private readonly Grid<byte> labels;

    /// <summary>How far each cell is from those that a shot covers.</summary>
    private readonly Grid<float> depth;

    /// <summary>The areas that the montage left, and that no shot bears out.</summary>
    private readonly List<Cells> blobs;

    /// <summary>For each cell, its blob's index plus 1.</summary>
    private readonly Grid<int> blobAt;

    /// <summary>The suspect areas that are too small to be a person.</summary>
    private readonly Grid<bool> specks;
    private readonly HashSet<Cells> claimed = [];

    public Remainders(Comparison comparison, Grid<byte> labels, Grid<bool> sky)
    {
        (this.comparison, this.labels, blobAt) = (comparison, labels, new(labels.Width, labels.Height));
        depth = DistanceTransform.To(comparison.Reached);
        Grid<bool> alone = comparison.Support[Comparison.Photo].Map(votes => votes < LeastSupport).And(sky.Not());
        Grid<bool> suspect = Morphology.Grow(Morphology.Grow(alone.And(Suspicion.Map(suspicion => suspicion > Suspect)), -1), 1);
        Grid<bool> kept = labels.Map(label => label == Comparison.Photo);
        blobs = [.. suspect.And(kept).Components(Connectivity.Four)];
        specks = alone.And(Suspicion.Map(suspicion => suspicion > Stuck)).Components(Connectivity.Eight)
            .Where(speck => speck.Count is >= LeastContact and < LeastStuck).SelectMany(speck => speck).ToMarks(labels.Frame);
        foreach (var (index, blob) in blobs.Index())
        {
            blob.ForEach(at => blobAt[at.X, at.Y] = index + 1);
        }
    }

    private Grid<float> Suspicion => comparison.Suspicion[Comparison.Photo];

    /// <summary>The cells that complete a figure, and whether they do: a remainder can be too large to fill from the photo.</summary>
    public (Cells More, bool IsWhole) Of(Cells figure)
    {
        Cells core = figure.FindAll(at =>
            comparison.Difference(Comparison.Photo, labels[at.X, at.Y])[at.X, at.Y] > Distinct || Suspicion[at.X, at.Y] > InFigure);
        Cells beyond = Beside(core);
        var (more, cut) = (new Cells(), 0);
        foreach (var (blob, contact) in beyond.Where(at => blobAt[at.X, at.Y] > 0).CountBy(at => blobs[blobAt[at.X, at.Y] - 1]))
        {
            // A small find must not draw a large person after it, nor a row of distant ones.
            if (blob.Count > Math.Min(figure.Count, Fragments.MostShare * labels.Frame.Area)
                || blob.Bounds().Width > figure.Bounds().Width + Math.Sqrt(figure.Count))
            {
                cut += contact;
            }
            else if (contact >= LeastContact)
            {
                claimed.Add(blob);
                more.AddRange(WithMargin(blob.FindAll(at => !IsClear(at))));
            }
        }

        more.AddRange(WithMargin(Feet(core)));
        Grid<bool> rim = comparison.Rim.Cells;
        if (core.Concat(beyond).Concat(more).Count(at => rim[at.X, at.Y]) >= LeastContact)
        {
            // Dark trousers before a shadow do not differ from it, so all that the figure touches there goes with it.
            Cells ends = [.. Beside(figure).Concat(core).Concat(more).Where(at => rim[at.X, at.Y])];
            Cells cone = [.. comparison.Rim.ReachOf(ends.ToMarks(labels.Frame)).Places()];
            bool isShallow = cone.Max(at => depth[at.X, at.Y]) <= MostDepth;
            more.AddRange(isShallow ? cone : []);
            cut += isShallow ? 0 : beyond.Count(at => depth[at.X, at.Y] > 0);
        }

        return (more, Fragments.IsWhole(figure.Count, cut));
    }

    /// <summary>The large remainders that no figure has taken along so far.</summary>
    public IEnumerable<Cells> Untouched() =>
        from blob in blobs
        where !claimed.Contains(blob) && blob.Count > LeastStuck && blob.Average(at => Suspicion[at.X, at.Y]) > Stuck
        select WithMargin(blob);

    /// <summary>Dark trousers vanish before a dark ground, and the shoes show again below. Gives those, and the way down to them.</summary>
    private Cells Feet(Cells core)
    {
        int reach = core.Count == 0 ? 0 : (int)(LegShare * core.Bounds().Height);
        var feet = new Cells();
        foreach (var (x, lowest) in core.GroupBy(at => at.X, (_, column) => column.MaxBy(at => at.Y)))
        {
            int y = Math.Min(lowest + reach, labels.Height - 1);
            while (y > lowest && !specks[x, y])
            {
                y--;
            }

            feet.AddRange(Enumerable.Range(lowest + 1, y - lowest).Select(row => (x, row)));
        }

        return feet.Count == 0 ? [] : [.. feet, .. FloodFill.Reach(feet, specks, Connectivity.Eight).Places()];
    }

    /// <summary>Whether the photo is alone there only because every shot shows someone.</summary>
    private bool IsClear((int X, int Y) at) => comparison.Shots.All(shot =>
        !comparison.Sources[shot].Covered[at.X, at.Y] || comparison.Added(shot, at.Y * labels.Width + at.X) > 0);

    /// <summary>The cells that keep the photo and lie beside one of these, once for each side that they share.</summary>
    private Cells Beside(IEnumerable<(int X, int Y)> cells) =>
    [
        .. from at in cells
           from side in FloodFill.Sides
           let next = (X: at.X + side.X, Y: at.Y + side.Y)
           where labels.Frame.Contains(next.X, next.Y) && labels[next.X, next.Y] == Comparison.Photo
           select next,
    ];

    private Cells WithMargin(Cells cells)
    {
        if (cells.Count == 0)
        {
            return [];
        }

        Rect box = cells.Bounds().Grow(Fragments.Margin).Intersect(labels.Frame);
        return [.. Morphology.Grow(cells.ToMarks(box), Fragments.Margin).Places().Select(at => (at.X + box.X, at.Y + box.Y))];
    }
}
