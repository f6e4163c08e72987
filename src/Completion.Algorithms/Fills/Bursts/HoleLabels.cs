using System.Runtime.CompilerServices;

namespace Completion.Algorithms.Fills.Bursts;

/// <summary>Which shot of a burst gives which cell of some holes. Costs are in units of <see cref="Comparison.Suspicion"/>.</summary>
internal sealed class HoleLabels
{
    /// <summary>A shot that loses all but this share of the hole to what is being removed is not used at all.</summary>
    private const double LeastShare = 0.15;

    /// <summary>A seam costs this much even where it does not show, so that one clean shot serves wherever it can.</summary>
    private const float SeamLength = 0.5f;

    /// <summary>Between clean shots, the one that fits the better wins by this much of its misfit.</summary>
    private const float MisfitWeight = 0.3f;

    /// <summary>A shot surely shows a passer-by past the first, and what is beyond that counts so many times more.</summary>
    private const float Intruding = 1.3f, IntrusionWeight = 3;

    /// <summary>The cost of filling from the photo itself, and what a crowd adds: there whole people look better than a smear.</summary>
    private const float BlockedCost = 1.4f, CrowdCost = 8;

    /// <summary>What a piece of a person costs once it is found, and how far around, in cells, labels may then change.</summary>
    private const float PieceCost = 4, RepairReach = 16;

    /// <summary>Blocking a piece can cut the next one, so pieces are looked for this many times.</summary>
    private const int PieceRounds = 2;

    /// <summary>So many shots may all be blocked by chance. If more are, it is by someone who stays, and a fill would maim them.</summary>
    private const int MostByChance = 2;

    /// <summary>Sources show different things past this difference.</summary>
    private const float Distinct = 0.9f;

    /// <summary>In cells: the least area without a clear view, and the least length of a seam that shows, to warn of.</summary>
    private const int LeastHidden = 40, LeastSeam = 12;

    private readonly Comparison comparison;
    private readonly Mask holes;
    private readonly Grid<bool> free;

    /// <param name="burst">The shots.</param>
    /// <param name="mask">All the pixels to replace.</param>
    /// <param name="holes">Those of them that this burst is to fill.</param>
    /// <param name="allowsSameSubject">Whether a shot may be used where it still shows what is under the mask.</param>
    public HoleLabels(Burst burst, Mask mask, Mask holes, bool allowsSameSubject)
    {
        var (window, width, height) = burst.Around.Grid;
        (Burst, comparison, this.holes) = (burst, burst.Comparison, holes);
        Inside = Resample.Coverage(mask, window, width, height).Map(share => share > 0);

        // What a user masked may tinge the cells beside it. A finder's mask has room already.
        free = Morphology.Grow(Inside.Halve(least: 1), burst.Around.Mask.IsEmpty ? 0 : 1);
        Grid<bool>[] covered = UsableCells.Covered(burst), usable = allowsSameSubject ? covered : UsableCells.WithoutRemnants(burst);
        Grid<bool> wanted = burst.Around.Inside.Halve(least: 1);
        int Count(Grid<bool> cells) => cells.And(wanted).Values.Count(true);
        bool IsRefused(int index) => Count(usable[index]) < LeastShare * Count(covered[index]);
        Refused = [.. burst.Shots.Where((_, i) => IsRefused(i)).Select(laid => laid.Shot)];
        Grid<bool>[] allowed = [.. usable.Select((cells, i) => IsRefused(i) ? cells.Map(_ => false) : cells)];
        var fragments = new Fragments(comparison, (double)burst.Around.Photo.Frame.Area * free.Frame.Area / window.Area);
        Labels = Label(UsableCells.WithoutDebris(comparison, allowed), fragments);
    }

    public Burst Burst { get; }

    /// <summary>The samples that the mask touches.</summary>
    public Grid<bool> Inside { get; }

    public Grid<byte> Labels { get; }

    /// <summary>The shots that still show what is being removed.</summary>
    public IReadOnlyList<Shot> Refused { get; }

    private int Blocked => comparison.Blocked;

    /// <summary>The pixels of the holes that lie in some cells.</summary>
    public Mask Enlarge(Grid<bool> cells) => Burst.Around.ToMask(cells).Intersect(holes);

    /// <summary>The cells in which a shot shows what the result does, so that its tones may be matched there without a stain.</summary>
    public Grid<bool> Agreeing(int shot)
    {
        var disputed = new Grid<bool>(Labels.Width, Labels.Height, (x, y) => AreDistinct(shot, Labels[x, y], x, y));
        return comparison.Sources[shot].Covered.And(Morphology.Grow(Morphology.Grow(disputed, -1), 3).Not());
    }

    /// <summary>The pixels that some shot reaches but none shows clear, and those along which a seam plainly shows.</summary>
    [MethodImpl(Simd.Hot)]
    public Mask Doubtful()
    {
        Grid<bool> seams = new(Labels.Width, Labels.Height), hidden = seams.Copy();
        foreach (var (x, y) in free.Places())
        {
            hidden[x, y] = Labels[x, y] == Blocked ? comparison.Reached[x, y] : comparison.Added(Labels[x, y], y * Labels.Width + x) > 0;
            foreach (var (dx, dy) in FloodFill.Sides)
            {
                seams[x, y] |= Labels.Frame.Contains(x + dx, y + dy) && AreDistinct(Labels[x, y], Labels[x + dx, y + dy], x + dx, y + dy);
            }
        }

        return Enlarge(hidden.Components(Connectivity.Eight).Where(area => area.Count >= LeastHidden)
            .Concat(seams.Components(Connectivity.Eight).Where(seam => seam.Count >= LeastSeam))
            .SelectMany(cells => cells).ToMarks(Labels.Frame));
    }

    [MethodImpl(Simd.Inline)]
    private bool AreDistinct(int first, int second, int x, int y) =>
        first != second && Math.Max(first, second) < Blocked && comparison.Difference(first, second)[x, y] > Distinct;

    private Grid<byte> Label(Grid<bool>[] usable, Fragments fragments)
    {
        Grid<float> forbidden = free.Map(_ => Photomontage.Forbidden);
        bool isMasked = !Burst.Around.Mask.IsEmpty, isChance = comparison.Shots.Length <= MostByChance;
        Grid<float> blockedCosts = comparison.Scenery.Known.Map(known => BlockedCost + CrowdCost * (isMasked || isChance ? 1 - known : 1));
        Grid<float>[] costs = [forbidden, .. Cores.Map(comparison.Shots, shot => Costs(shot, usable[shot - 1])), blockedCosts];
        var montage = new Photomontage(comparison, costs, SeamLength) { IsMasked = isMasked };
        Grid<byte> labels = montage.Label(free, start: Blocked);

        // A thin blocked strip only hides a seam that fits badly, and would be no better than that.
        Grid<bool> blocked = labels.Map(label => label == Blocked), shown = usable.Aggregate(Marks.Or);
        Grid<bool> thick = Morphology.Grow(Morphology.Grow(blocked, -2), 4);
        blockedCosts.PasteWhere(shown.And(blocked.And(thick).Not()), forbidden);

        // Another shot may serve in place of a piece of a person. If none does, the photo itself must.
        Grid<bool> mixed = isChance ? fragments.AtAnySeam(labels) : fragments.AtEmptyPhoto(labels);
        foreach (var (x, y) in mixed.And(free).Places().Where(at => labels[at.X, at.Y] != Blocked))
        {
            costs[labels[x, y]][x, y] += PieceCost;
        }

        montage.Improve(labels, Morphology.Grow(blocked.And(shown).And(thick.Not()).Or(mixed), RepairReach).And(free));
        for (int round = 0; round < PieceRounds; round++)
        {
            Grid<bool> pieces = isChance ? fragments.AtAnySeam(labels) : fragments.OnRim(labels);
            labels.PasteWhere(pieces.And(free), labels.Map(_ => (byte)Blocked));
        }

        return labels;
    }

    [MethodImpl(Simd.Hot)]
    private Grid<float> Costs(int shot, Grid<bool> usable)
    {
        Grid<float> costs = comparison.Suspicion[shot].Copy();
        float misfit = MisfitWeight * Burst.Shots[shot - 1].Registration.Misfit;
        for (int i = 0; i < costs.Values.Length; i++)
        {
            float intrusion = float.MaxNative(0, float.MaxNative(costs.Values[i] - Intruding, comparison.Added(shot, i)));
            costs.Values[i] = usable.Values[i] ? costs.Values[i] + misfit + IntrusionWeight * intrusion : Photomontage.Forbidden;
        }

        return costs;
    }
}
