using System.Runtime.CompilerServices;
using Completion.Algorithms.Copying.Layers;
using Completion.Algorithms.Imaging;

namespace Completion.Algorithms.Copying.Guides;

/// <summary>
/// Finds what occurs only once near a hole, such as a lamp or a spot of flare, and would be noticed if it occurred twice. Such
/// a patch is further from its best match than those around it are from theirs. An edge is not rare: it matches itself further on.
/// </summary>
internal sealed class Rarity
{
    /// <summary>It is measured on the finest layer within these, where a patch holds a whole small thing.</summary>
    private const int Depth = 20, MostTexels = 40_000;

    /// <summary>A match must be this far away, or it would be the thing itself.</summary>
    private const float Nearest = 5;

    /// <summary>Added to distances, so that nothing stands out by noise alone.</summary>
    private const float Noise = 30;

    /// <summary>How far "around it" reaches, and the ratio to the geometric mean there from which a patch is rare.</summary>
    private const float Sigma = 6, Usual = 1.6f;

    private readonly Grid<float> excess;
    private readonly Cell origin;
    private readonly int level;

    public Rarity(Pyramid pyramid)
    {
        Layer layer = pyramid.Finest(layer => layer.Deepest <= Depth && layer.Hole.Frame.Area <= MostTexels);
        var self = new SelfMatches(layer, margin: (int)(2.5f * layer.Deepest), Nearest, new Dice(seed: 0));
        (origin, level) = (new Cell(self.Middle(0).X + layer.Area.X - 1, self.Middle(0).Y + layer.Area.Y - 1), layer.Level);
        excess = Excess(self.Matches);
    }

    /// <summary>How rare the block at (x, y) of any layer is: 0 for most, and a few for a thing that stands out.</summary>
    [MethodImpl(Simd.Inline)]
    public float At(Layer layer, int x, int y)
    {
        int column = ((x + 1 + layer.Area.X << layer.Level >> level) - origin.X) >> 1;
        int row = ((y + 1 + layer.Area.Y << layer.Level >> level) - origin.Y) >> 1;
        return excess.Frame.Contains(column, row) ? excess[column, row] : 0;
    }

    [MethodImpl(Simd.Hot)]
    private static Grid<float> Excess(Grid<Match> matches)
    {
        Grid<float> logs = new(matches.Width, matches.Height), counted = new(matches.Width, matches.Height);
        for (int i = 0; i < logs.Values.Length; i++)
        {
            float distance = matches.Values[i].Distance;
            (logs.Values[i], counted.Values[i]) = distance > 0 ? (MathF.Log(distance + Noise), 1) : (0, 0);
        }

        float[] sums = Filters.Gaussian(logs, Sigma).Values, counts = Filters.Gaussian(counted, Sigma).Values;
        for (int i = 0; i < sums.Length; i++)
        {
            logs.Values[i] = counted.Values[i] > 0 ? Math.Max(0, MathF.Exp(logs.Values[i] - sums[i] / counts[i]) - Usual) : 0;
        }

        return logs;
    }
}
