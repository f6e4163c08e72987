using System.Runtime.CompilerServices;
using Completion.Algorithms.Copying.Layers;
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
    private const int PeakRadius = 2;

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
        var self = new SelfMatches(layer, margin: (int)(1.5f * layer.Deepest), nearest: Math.Max(4, layer.Deepest), dice);
        var (width, height) = (layer.Frame.Width, layer.Frame.Height);
        var histogram = new Grid<float>(2 * width + 1, 2 * height + 1);
        for (int i = 0; i < self.Matches.Values.Length; i++)
        {
            if (self.Matches.Values[i] is { Distance: > 0, Offset: var (x, y) })
            {
                var texture = Texel.Texture(layer.Source(self.Middle(i).X, self.Middle(i).Y));
                float grain = 1 + texture[0] + texture[1];
                histogram[width + x, height + y] += grain;
                histogram[width - x, height - y] += grain;
            }
        }

        return histogram;
    }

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

    private sealed record Peak(Offset Offset, float Height);
}
