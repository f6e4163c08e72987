using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Completion.Algorithms.Copying.Guides;
using Completion.Algorithms.Copying.Layers;
using Completion.Algorithms.Cuts;
using Completion.Algorithms.Imaging;
using static Completion.Algorithms.Simd;

namespace Completion.Algorithms.Copying.Shifts;

/// <summary>
/// An offset for each pixel of the hole and of a band around it, improved by α-expansion (Boykov, Veksler, Zabih 2001).
/// Neighbours p and q with offsets a and b pay ‖g(p + a) − g(p + b)‖ + ‖g(q + a) − g(q + b)‖. A pixel of the band or of a
/// bridge pays in step with ‖g(p + a) − g(p)‖, and one of the hole a little for a far or rare source and a lot for none.
/// </summary>
internal sealed class Labelling
{
    private const int Band = 2, BandWeight = 3, Unfilled = 20_000, Unmatched = 800;

    /// <summary>The cost of a source as far away as the hole is deep, and that of each unit of its rarity.</summary>
    private const float Far = 1, Rare = 10;

    private readonly Layer layer;
    private readonly Grid<bool> isNode;
    private readonly Guide guide;
    private readonly Cell[] nodes;
    private readonly Grid<int> costs;
    private readonly BoykovKolmogorov solver = new();

    /// <summary>For the move at hand, each pixel's own cost with the new offset, and the gap between its two sources.</summary>
    private readonly Grid<int> newCosts, gaps;

    public Labelling(Layer layer, Guide guide)
    {
        var (width, height) = (layer.Area.Width, layer.Area.Height);
        Grid<bool> near = Morphology.Grow(layer.Hole, Band);
        var found = new List<Cell>();
        (this.layer, this.guide, Offsets, isNode) = (layer, guide, new(width, height), new(width, height));
        (costs, newCosts, gaps) = (new(width, height), new(width, height), new(width, height));
        for (int i = 0; i < near.Values.Length; i++)
        {
            if (layer.Hole.Values[i] || (near.Values[i] && layer.Known.Values[i] != Texel.Unknown))
            {
                found.Add(new Cell(i % width, i / width));
                (isNode.Values[i], costs.Values[i]) = (true, Unfilled);
            }
        }

        nodes = [.. found];
    }

    /// <summary>One for each pixel of the layer's area; none where no offset so far leads to a source.</summary>
    public Grid<Offset> Offsets { get; }

    /// <summary>Lets any set of pixels change to this offset, and takes the best such move. Returns whether any changed.</summary>
    [MethodImpl(Hot)]
    public bool Expand(Offset offset)
    {
        // The source's side of the cut takes the new offset.
        var problem = new CutProblem(Offsets.Width, Offsets.Height);
        int far = (int)(MathF.Sqrt((float)offset.X * offset.X + 4f * offset.Y * offset.Y) * Far / Math.Max(layer.Deepest, 1));
        foreach (var (x, y) in nodes)
        {
            ulong source = Source(x, y, offset);
            newCosts[x, y] = OwnCost(x, y, source, far + (int)(Rare * guide.Rarity.At(layer, x + offset.X, y + offset.Y)));
            gaps[x, y] = Gap(source, Source(x, y, Offsets[x, y]));
            problem.Terminal[x, y] = costs[x, y] - newCosts[x, y];
        }

        foreach (var (x, y) in nodes)
        {
            if (isNode[x + 1, y])
            {
                (problem.Edges[x, y].Right, problem.Edges[x + 1, y].Left) = Link(problem, x, y, x + 1, y, offset);
            }

            if (isNode[x, y + 1])
            {
                (problem.Edges[x, y].Down, problem.Edges[x, y + 1].Up) = Link(problem, x, y, x, y + 1, offset);
            }
        }

        Grid<bool> changes = solver.Solve(problem).IsSource;
        foreach (var (x, y) in nodes)
        {
            if (changes[x, y])
            {
                (Offsets[x, y], costs[x, y]) = (offset, newCosts[x, y]);
            }
        }

        return changes.Values.Contains(true);
    }

    /// <summary>The distance between two texels, in quarters of a level. It is capped, and so still a metric.</summary>
    [MethodImpl(Inline)]
    private static int Gap(ulong a, ulong b)
    {
        float squares = Texel.SquaredDistance(a, b, Vector128.Create(1f, 1, 2, 2), Vector128.Create(1, 1, 0.5f, 0.5f));
        return float.ConvertToIntegerNative<int>(4 * float.MinNative(MathF.Sqrt(squares), 200));
    }

    [MethodImpl(Inline)]
    private int OwnCost(int x, int y, ulong source, int penalty)
    {
        if (!layer.Hole[x, y])
        {
            return source == Texel.Unknown ? Unmatched : BandWeight * Gap(source, layer.Known[x, y]);
        }

        ulong bridge = guide.Bridged?[x, y] ?? Texel.Unknown;
        return source == Texel.Unknown ? Unfilled + 1 : penalty + (bridge == Texel.Unknown ? 0 : Gap(source, bridge) / 2);
    }

    [MethodImpl(Inline)]
    private ulong Source(int x, int y, Offset offset) => layer.Source(x + offset.X, y + offset.Y);

    /// <summary>Adds a pair's share to the terminals, and returns the rest of the cost if either changes alone.</summary>
    [MethodImpl(Hot)]
    private (int First, int Second) Link(CutProblem problem, int x, int y, int nextX, int nextY, Offset offset)
    {
        Offset own = Offsets[x, y], next = Offsets[nextX, nextY];
        if (own == next)
        {
            return (gaps[x, y] + gaps[nextX, nextY], gaps[x, y] + gaps[nextX, nextY]);
        }

        int first = Gap(Source(x, y, offset), Source(x, y, next)) + gaps[nextX, nextY];
        int second = gaps[x, y] + Gap(Source(nextX, nextY, own), Source(nextX, nextY, offset));
        int neither = Gap(Source(x, y, own), Source(x, y, next)) + Gap(Source(nextX, nextY, own), Source(nextX, nextY, next));

        // Rounding can break the triangle inequality by a little.
        neither = Math.Min(neither, first + second);
        int share = Math.Min(neither, second);
        problem.Terminal[x, y] += share;
        problem.Terminal[nextX, nextY] += neither - share;
        return (first - (neither - share), second - share);
    }
}
