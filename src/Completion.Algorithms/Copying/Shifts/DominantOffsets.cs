using System.Runtime.CompilerServices;
using Completion.Algorithms.Copying.Layers;
using Completion.Algorithms.Copying.Patches;
using Completion.Algorithms.Imaging;
using static Completion.Algorithms.Simd;

namespace Completion.Algorithms.Copying.Shifts;

/// <summary>
/// The offsets at which the surroundings most often repeat themselves (He, Sun 2012): the peaks of the histogram of the offsets
/// from each known patch to its best match that is not too near. Unlike the paper, a patch counts by its grain, because a flat
/// one matches anywhere, and a peak counts by how much of the hole it can fill.
/// </summary>
internal static class DominantOffsets
{
    private const int Side = PatchDistance.Side, Sweeps = 4, PeakRadius = 2;

    /// <summary>At most <paramref name="count"/> offsets, the strongest first.</summary>
    public static IEnumerable<Offset> Find(Layer layer, int count, Dice dice)
    {
        Grid<float> histogram = Filters.Gaussian(CountMatches(layer, dice), 0.7f);
        return Peaks(histogram).OrderByDescending(peak => peak.Height).Take(5 * count)
            .OrderByDescending(peak => peak.Height * CountFilled(layer, peak.Offset)).Take(count).Select(peak => peak.Offset);
    }

    /// <summary>A histogram with the zero offset in its middle.</summary>
    [MethodImpl(Hot)]
    private static Grid<float> CountMatches(Layer layer, Dice dice)
    {
        Rect zone = layer.Hole.Frame.Grow((int)(1.5f * layer.Deepest)).Intersect(layer.Frame);
        var matches = new Grid<Match>(zone.Width / 2 + 2, zone.Height / 2 + 2);
        var weights = new ulong[Side * layer.Stride];
        Array.Fill(weights, PatchDistance.Weight(1));
        int reach = Math.Max(layer.Frame.Width, layer.Frame.Height) / 2, width = matches.Width;
        for (int sweep = 0, back = -1; sweep < Sweeps; sweep++, back = -back)
        {
            for (int n = width; n < matches.Values.Length - width; n++)
            {
                int i = back < 0 ? n : matches.Values.Length - 1 - n;
                var corner = new Cell(zone.X + 2 * (i % width), zone.Y + 2 * (i / width - 1));
                if (IsWhole(layer, corner.X, corner.Y))
                {
                    ref Match match = ref matches.Values[i];
                    Try(layer, weights, corner, matches.Values[i + back].Offset, ref match);
                    Try(layer, weights, corner, matches.Values[i + back * width].Offset, ref match);
                    for (int radius = reach; radius >= 1; radius /= 2)
                    {
                        var jump = new Offset(dice.Within(radius), dice.Within(radius) / (1 + dice.Below(3)));
                        Try(layer, weights, corner, new Offset(match.Offset.X + jump.X, match.Offset.Y + jump.Y), ref match);
                    }
                }
            }
        }

        var histogram = new Grid<float>(2 * layer.Frame.Width + 1, 2 * layer.Frame.Height + 1);
        foreach (Match match in matches.Values)
        {
            histogram[layer.Frame.Width + match.Offset.X, layer.Frame.Height + match.Offset.Y] += match.Grain;
            histogram[layer.Frame.Width - match.Offset.X, layer.Frame.Height - match.Offset.Y] += match.Grain;
        }

        return histogram;
    }

    [MethodImpl(Hot)]
    private static void Try(Layer layer, ulong[] weights, Cell corner, Offset offset, ref Match match)
    {
        int x = corner.X + offset.X, y = corner.Y + offset.Y;
        float nearest = Math.Max(4, layer.Deepest);
        if (offset == match.Offset || (float)offset.X * offset.X + (float)offset.Y * offset.Y < nearest * nearest || !IsWhole(layer, x, y))
        {
            return;
        }

        float distance = PatchDistance.Between(
            layer.SourcesFrom(corner.X, corner.Y), weights, layer.Stride, layer.SourcesFrom(x, y), layer.Stride);
        if (match.Offset == default || distance < match.Distance)
        {
            var texture = Texel.Texture(layer.Source(corner.X + Side / 2, corner.Y + Side / 2));
            match = new Match(offset, distance, 1 + texture[0] + texture[1]);
        }
    }

    /// <summary>Judged by the corners: a few unknown pixels between them do no harm to a statistic.</summary>
    [MethodImpl(Hot)]
    private static bool IsWhole(Layer layer, int x, int y) =>
        layer.Source(x, y) != Texel.Unknown && layer.Source(x + Side - 1, y + Side - 1) != Texel.Unknown
        && layer.Source(x + Side - 1, y) != Texel.Unknown && layer.Source(x, y + Side - 1) != Texel.Unknown;

    [MethodImpl(Hot)]
    private static List<Peak> Peaks(Grid<float> histogram)
    {
        var peaks = new List<Peak>();
        for (int y = PeakRadius; y < histogram.Height - PeakRadius; y++)
        {
            for (int x = PeakRadius; x < histogram.Width - PeakRadius; x++)
            {
                const int Span = 2 * PeakRadius + 1;
                bool isPeak = histogram[x, y] > 0;
                for (int k = 0; k < Span * Span && isPeak; k++)
                {
                    isPeak = histogram[x + k % Span - PeakRadius, y + k / Span - PeakRadius] <= histogram[x, y];
                }

                if (isPeak)
                {
                    peaks.Add(new Peak(new Offset(x - histogram.Width / 2, y - histogram.Height / 2), histogram[x, y]));
                }
            }
        }

        return peaks;
    }

    [MethodImpl(Hot)]
    private static int CountFilled(Layer layer, Offset offset)
    {
        int count = 0;
        foreach (Cell cell in layer.Cells)
        {
            count += layer.Source(cell.X + offset.X, cell.Y + offset.Y) == Texel.Unknown ? 0 : 1;
        }

        return count;
    }

    private readonly record struct Match(Offset Offset, float Distance, float Grain);

    private sealed record Peak(Offset Offset, float Height);
}
