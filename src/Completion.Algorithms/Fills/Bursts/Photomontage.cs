using System.Runtime.CompilerServices;
using Completion.Algorithms.Solvers.Cuts;

namespace Completion.Algorithms.Fills.Bursts;

/// <summary>
/// Labels cells with sources by α-expansion (Agarwala et al., "Interactive Digital Photomontage", 2004). A seam costs what its two
/// sources differ on both sides of it, so it runs around people and not through them. The cells that are not free keep the photo.
/// </summary>
/// <param name="comparison">The sources.</param>
/// <param name="costs">For each source, the data term of each cell. One more, if given, is that of a cell that is blocked.</param>
/// <param name="seamLength">What each side of any seam costs.</param>
internal sealed class Photomontage(Comparison comparison, IReadOnlyList<Grid<float>> costs, float seamLength)
{
    /// <summary>The data term of a source that must not be taken.</summary>
    public const float Forbidden = 1000;

    private const int Rounds = 2;

    /// <summary>Capacities are whole numbers; this many make a cost of 1.</summary>
    private const int Unit = 200;

    /// <summary>The weight of <see cref="Dispute.Seam"/>.</summary>
    private const float SeamWeight = 2.5f;

    /// <summary>The edge of a blocked area costs the first, and up to the second more in a passer-by, and the third in a crowd.</summary>
    private const float BlockedEdge = 0.45f, ThroughPerson = 2.25f, ThroughCrowd = 6.75f;

    /// <summary>The range of suspicion over which a source turns into a passer-by there.</summary>
    private const float Undecided = 1, Intruding = 1.5f;

    private readonly int blocked = comparison.Blocked;

    /// <summary>Whether the free cells are a user's mask. What it hides then must not make the seam around it dearer.</summary>
    public bool IsMasked { get; init; }

    /// <summary>Each connected part of the free cells is labelled by itself, starting from <paramref name="start"/>.</summary>
    public Grid<byte> Label(Grid<bool> free, int start) => Improve(free.Map(isFree => (byte)(isFree ? start : Comparison.Photo)), free);

    /// <summary>Labels some cells anew, in place, after their costs have changed.</summary>
    public Grid<byte> Improve(Grid<byte> labels, Grid<bool> free)
    {
        List<(int X, int Y)>[] parts = [.. free.Components(Connectivity.Four).OrderByDescending(part => part.Count)];
        Cores.For(parts.Length, i =>
        {
            int[] order = [.. Enumerable.Range(0, costs.Count).OrderBy(label => parts[i].Sum(cell => costs[label][cell.X, cell.Y]))];
            for (int move = 0, unchanged = 0; move < Rounds * order.Length && unchanged < order.Length; move++)
            {
                unchanged = Expand(labels, free, parts[i], order[move % order.Length]) ? 1 : unchanged + 1;
            }
        });
        return labels;
    }

    /// <summary>Lets any of a part's cells change to one label, and takes the best such move. Returns whether any changed.</summary>
    [MethodImpl(Simd.Hot)]
    private bool Expand(Grid<byte> labels, Grid<bool> free, List<(int X, int Y)> part, int label)
    {
        // The source's side of the cut takes the label.
        Cores.ThrowIfCancelled();
        Rect box = part.Bounds();
        var problem = new CutProblem(box.Width, box.Height);
        Grid<float> wanted = costs[label];
        foreach (var (x, y) in part)
        {
            int own = labels[x, y], cell = y * labels.Width + x;
            float saving = costs[own].Values[cell] - wanted.Values[cell];
            foreach (var (dx, dy) in FloodFill.Sides)
            {
                int next = cell + dy * labels.Width + dx;
                if (!labels.Frame.Contains(x + dx, y + dy))
                {
                    continue;
                }

                if (!free.Values[next])
                {
                    // The fixed side of this seam counts twice, since the other may be under the mask.
                    saving += 2 * (Border(own, labels.Values[next], next) - Border(label, labels.Values[next], next));
                }
                else if (dx + dy > 0)
                {
                    int other = labels.Values[next];
                    int neither = Seam(own, other, cell, next), first = Seam(label, other, cell, next);
                    problem.AddMove(x - box.X, y - box.Y, isDown: dy > 0, neither, first, second: Seam(own, label, cell, next));
                }
            }

            problem.Terminal[x - box.X, y - box.Y] += (int)(Unit * saving);
        }

        Grid<bool> takes = new BoykovKolmogorov().Solve(problem).IsSource;
        bool hasChanged = false;
        foreach (var (x, y) in part)
        {
            if (takes[x - box.X, y - box.Y] && labels[x, y] != label)
            {
                (labels[x, y], hasChanged) = ((byte)label, true);
            }
        }

        return hasChanged;
    }

    [MethodImpl(Simd.Inline)]
    private int Seam(int first, int second, int cell, int next) => (int)(Unit * (Gap(first, second, cell) + Gap(first, second, next)));

    /// <summary>What it costs for a label to meet a cell that keeps another.</summary>
    [MethodImpl(Simd.Inline)]
    private float Border(int label, int kept, int cell) => IsMasked && kept == Comparison.Photo && label != kept && label != blocked
        ? seamLength + SeamWeight * comparison.Difference(label, Comparison.Photo).Values[cell]
        : Gap(label, kept, cell);

    /// <summary>What one side of a seam costs. A blocked area takes in a whole passer-by, since its edge costs more there.</summary>
    [MethodImpl(Simd.Inline)]
    private float Gap(int first, int second, int cell)
    {
        if (first == second)
        {
            return 0;
        }

        if (Math.Max(first, second) < blocked)
        {
            return seamLength + SeamWeight * comparison.Seam(first, second).Values[cell];
        }

        float intrusion = Interpolation.Ramp(comparison.Suspicion[Math.Min(first, second)].Values[cell], Undecided, Intruding);
        return seamLength + BlockedEdge + intrusion * float.Lerp(ThroughCrowd, ThroughPerson, comparison.Scenery.Known.Values[cell]);
    }
}
