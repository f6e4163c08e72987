using System.Runtime.CompilerServices;
using Completion.Algorithms.Fills.Removal.Patches;
using Completion.Algorithms.Fills.Removal.Priors;
using Completion.Algorithms.Solvers.Cuts;
using static Completion.Sdk.Simd;

namespace Completion.Algorithms.Fills.Removal.ShiftMap;

/// <summary>
/// Labels each pixel of the hole and of a band around it with an offset, by α-expansion: Boykov, Veksler and Zabih, "Fast Approximate
/// Energy Minimization via Graph Cuts" (2001). The smoothness term of neighbours p and q with offsets a and b is
/// ‖g(p + a) − g(p + b)‖ + ‖g(q + a) − g(q + b)‖. The data term is in step with ‖g(p + a) − g(p)‖ on the band, bridges and guide;
/// in the hole it is a little for a far, rare or drifting source, and a lot for none. Costs are in quarters of an 8-bit level.
/// </summary>
internal sealed class AlphaExpansion
{
    /// <summary>The band's width in texels, and the weight of its data term.</summary>
    private const int Band = 2, BandWeight = 3;

    /// <summary>The most by which two texels differ, which is also the band's cost for no source; and the hole's cost for none.</summary>
    private const int GreatestGap = 800, Unfilled = 20_000;

    /// <summary>The cost of a source as far as the hole is deep, of each unit of its rarity, and of a level off the guide.</summary>
    private const float FarCost = 1, RarityCost = 10, GuideCost = 3;

    /// <summary>A step up or down counts this many times one sideways. A large piece suffers more from it than a patch does.</summary>
    private const float VerticalCost = 2;

    private readonly PyramidLevel level;
    private readonly Grid<bool> isNode;
    private readonly Rarity rarity;
    private readonly Grid<Texel>? bridged;
    private readonly LevelGuide? guide;
    private readonly Sides? sides;
    private readonly (int X, int Y)[] nodes;
    private readonly Grid<int> costs;
    private readonly BoykovKolmogorov solver = new();

    /// <summary>For the move at hand, each pixel's data term with the new offset, and the gap between its two sources.</summary>
    private readonly Grid<int> newCosts, gaps;

    public AlphaExpansion(Surroundings surroundings, PyramidLevel level)
    {
        var (width, height) = (level.Area.Width, level.Area.Height);
        Grid<bool> near = Morphology.Grow(level.Hole, Band);
        (this.level, rarity, bridged, guide) = (level, surroundings.Rarity, surroundings.Bridged(level), surroundings.Guide(level));
        sides = surroundings.Sides(level);
        isNode = new(width, height, (x, y) => level.Hole[x, y] || (near[x, y] && level.Known[x, y].IsKnown));
        nodes = [.. Enumerable.Range(0, width * height).Where(i => isNode.Values[i]).Select(i => (i % width, i / width))];
        (Labels, costs, newCosts, gaps) = (new(width, height), isNode.Map(_ => Unfilled), new(width, height), new(width, height));
    }

    /// <summary>One for each pixel of the level's area. It may lead to no source.</summary>
    public Grid<Offset> Labels { get; }

    /// <summary>Lets any set of pixels change to this offset, and takes the best such move. Returns whether any changed.</summary>
    [MethodImpl(Hot)]
    public bool Expand(Offset offset)
    {
        // The source's side of the cut takes the new offset.
        Cores.ThrowIfCancelled();
        var problem = new CutProblem(Labels.Width, Labels.Height);
        float down = VerticalCost * offset.Y;
        int far = (int)(MathF.Sqrt((float)offset.X * offset.X + down * down) * FarCost / Math.Max(level.Deepest, 1));
        foreach (var (x, y) in nodes)
        {
            Texel source = Source(x, y, offset);
            int drift = (int)(4 * MathF.Sqrt(sides?.Cost(x, y, offset) ?? 0));
            newCosts[x, y] = DataTerm(x, y, source, far + drift + (int)(RarityCost * rarity.At(level, x + offset.X, y + offset.Y)));
            gaps[x, y] = Gap(source, Source(x, y, Labels[x, y]));
            problem.Terminal[x, y] = costs[x, y] - newCosts[x, y];
        }

        foreach (var (x, y) in nodes)
        {
            if (isNode[x + 1, y])
            {
                AddSmoothnessTerm(problem, x, y, x + 1, y, offset);
            }

            if (isNode[x, y + 1])
            {
                AddSmoothnessTerm(problem, x, y, x, y + 1, offset);
            }
        }

        Grid<bool> changes = solver.Solve(problem).IsSource;
        foreach (var (x, y) in nodes)
        {
            if (changes[x, y])
            {
                (Labels[x, y], costs[x, y]) = (offset, newCosts[x, y]);
            }
        }

        return changes.Values.Contains(true);
    }

    /// <summary>The distance between two texels, capped so that it is still a metric.</summary>
    [MethodImpl(Inline)]
    private static int Gap(Texel a, Texel b)
    {
        float squares = a.SquaredDistance(b, ChannelWeights.Pixel(relief: 0.5f));
        return float.ConvertToIntegerNative<int>(float.MinNative(4 * MathF.Sqrt(squares), GreatestGap));
    }

    [MethodImpl(Inline)]
    private int DataTerm(int x, int y, Texel source, int penalty)
    {
        if (!level.Hole[x, y])
        {
            return source.IsKnown ? BandWeight * Gap(source, level.Known[x, y]) : GreatestGap;
        }

        penalty += guide is null ? 0 : (int)(GuideCost * guide.Weights[x, y] * source.ColorDistance(guide.Texels[x, y]));
        Texel bridge = bridged?[x, y] ?? default;
        return source.IsKnown ? penalty + (bridge.IsKnown ? Gap(source, bridge) / 2 : 0) : Unfilled + 1;
    }

    [MethodImpl(Inline)]
    private Texel Source(int x, int y, Offset offset) => level.Source(x + offset.X, y + offset.Y);

    [MethodImpl(Hot)]
    private void AddSmoothnessTerm(CutProblem problem, int x, int y, int nextX, int nextY, Offset offset)
    {
        Offset own = Labels[x, y], next = Labels[nextX, nextY];
        if (own == next)
        {
            problem.AddMove(x, y, isDown: nextY > y, neither: 0, gaps[x, y] + gaps[nextX, nextY], gaps[x, y] + gaps[nextX, nextY]);
            return;
        }

        int first = Gap(Source(x, y, offset), Source(x, y, next)) + gaps[nextX, nextY];
        int second = gaps[x, y] + Gap(Source(nextX, nextY, own), Source(nextX, nextY, offset));
        int neither = Gap(Source(x, y, own), Source(x, y, next)) + Gap(Source(nextX, nextY, own), Source(nextX, nextY, next));
        problem.AddMove(x, y, isDown: nextY > y, neither, first, second);
    }
}
