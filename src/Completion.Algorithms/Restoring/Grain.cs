using System.Runtime.CompilerServices;
using Completion.Algorithms.Imaging;

namespace Completion.Algorithms.Restoring;

/// <summary>
/// Gives a smooth fill the grain that is around it. Grain is the fine detail of the quietest known blocks nearby, since edges and
/// texture only add to it. Such blocks are laid over the hole at random, half overlapping, under windows whose squares add up to 1:
/// a spot noise (van Wijk 1991) that keeps their strength, size and colour. A fill gets only what its own detail falls short of.
/// </summary>
internal sealed class Grain
{
    /// <summary>A hole no deeper than this, in pixels, is too narrow to look smooth.</summary>
    public const float LeastDepth = 2;

    private const int Side = 8, Step = Side / 2;

    /// <summary>Detail is what this blur removes. It passes the grain of a scan at 4,000 dots an inch.</summary>
    private const float DetailSigma = 2.5f;

    /// <summary>Blocks are drawn from this far, in steps: grain changes with the tone.</summary>
    private const int Reach = 7;

    /// <summary>A block is quiet if its energy is within this factor of the lower quartile's. Nearly all pure grain is.</summary>
    private const float QuietFactor = 2.2f;

    private static readonly Grid<float> Window =
        new(Side, Side, (x, y) => float.SinPi((x + 0.5f) / Side) * float.SinPi((y + 0.5f) / Side));

    private readonly Raster pixels, detail;
    private readonly Grid<bool> hole;
    private readonly Grid<float> depths;

    // The mean squared detail of the block at each step: NaN until it is asked for, and infinite unless the block is all known.
    private readonly Grid<float> energies;
    private readonly List<(int X, int Y)> sources = [];
    private readonly List<float> sorted = [];
    private readonly Random random = new(1);

    private Grain(Raster pixels, Grid<bool> hole)
    {
        (this.pixels, this.hole, depths) = (pixels, hole, DistanceTransform.To(hole, false));
        detail = new Raster(pixels.Planes.Take(pixels.Channels < 3 ? 1 : 3).Select(Detail));
        energies = new Grid<float>(Math.Max(0, hole.Width / Step - 1), Math.Max(0, hole.Height / Step - 1));
        Array.Fill(energies.Values, float.NaN);
    }

    /// <summary>Adds grain to the hole's pixels, which must hold a fill.</summary>
    public static void Add(Raster pixels, Grid<bool> hole)
    {
        var grain = new Grain(pixels, hole);
        for (int y = -Step; y < hole.Height; y += Step)
        {
            Cores.ThrowIfCancelled();
            for (int x = -Step; x < hole.Width; x += Step)
            {
                grain.AddToBlock(new Rect(x, y, Side, Side));
            }
        }
    }

    private static Grid<float> Detail(Grid<float> plane)
    {
        Grid<float> detail = Filters.Gaussian(plane, DetailSigma);
        Simd.Stretch(detail.Values, -1, 0);
        Simd.AddScaled(detail.Values, plane.Values, 1);
        return detail;
    }

    [MethodImpl(Simd.Hot)]
    private void AddToBlock(Rect block)
    {
        Rect visible = block.Intersect(hole.Frame);
        float depth = Deepest(visible);
        if (depth <= LeastDepth)
        {
            return;
        }

        float wanted = FindSources(block.X / Step, block.Y / Step, Reach + (int)depth / Step);
        if (wanted <= 0)
        {
            return;
        }

        float gain = MathF.Sqrt(Math.Max(0, 1 - Energy(visible, inHole: true) / wanted)) * (2 * random.Next(2) - 1);
        var (left, top) = sources[random.Next(sources.Count)];
        for (int y = visible.Y; y < visible.Bottom; y++)
        {
            for (int x = visible.X; x < visible.Right; x++)
            {
                for (int c = 0; c < detail.Channels && hole[x, y]; c++)
                {
                    var (across, down) = (x - block.X, y - block.Y);
                    pixels[c][x, y] += gain * Window[across, down] * detail[c][Step * left + across, Step * top + down];
                }
            }
        }
    }

    /// <summary>Lists the quiet known blocks around one, and returns their mean energy, or 0 if there are none.</summary>
    [MethodImpl(Simd.Hot)]
    private float FindSources(int column, int row, int reach)
    {
        // A wide search visits no more blocks than a narrow one.
        Rect near = new Rect(column, row, 1, 1).Grow(reach).Intersect(energies.Frame);
        int stride = Math.Max(2, reach / 4);
        sources.Clear();
        sorted.Clear();
        for (int y = near.Y; y < near.Bottom; y += stride)
        {
            for (int x = near.X; x < near.Right; x += stride)
            {
                if (float.IsNaN(energies[x, y]))
                {
                    var block = new Rect(Step * x, Step * y, Side, Side);
                    energies[x, y] = Deepest(block) > 0 ? float.PositiveInfinity : Energy(block, inHole: false);
                }

                if (float.IsFinite(energies[x, y]))
                {
                    sources.Add((x, y));
                    sorted.Add(energies[x, y]);
                }
            }
        }

        if (sorted.Count == 0)
        {
            return 0;
        }

        sorted.Sort();
        float bar = QuietFactor * sorted[sorted.Count / 4];
        sources.RemoveAll(source => energies[source.X, source.Y] > bar);
        return sorted.Take(sources.Count).Average();
    }

    [MethodImpl(Simd.Hot)]
    private float Deepest(Rect area)
    {
        float deepest = 0;
        for (int y = area.Y; y < area.Bottom; y++)
        {
            foreach (float depth in depths.Row(y).Slice(area.X, area.Width))
            {
                deepest = float.MaxNative(deepest, depth);
            }
        }

        return deepest;
    }

    /// <summary>The mean squared detail of an area's pixels in the hole, or of those outside it.</summary>
    [MethodImpl(Simd.Hot)]
    private float Energy(Rect area, bool inHole)
    {
        var (sum, count) = (0f, 0);
        for (int c = 0; c < detail.Channels; c++)
        {
            for (int y = area.Y; y < area.Bottom; y++)
            {
                ReadOnlySpan<float> values = detail[c].Row(y).Slice(area.X, area.Width);
                ReadOnlySpan<bool> marks = hole.Row(y).Slice(area.X, area.Width);
                for (int x = 0; x < values.Length; x++)
                {
                    (sum, count) = marks[x] == inHole ? (sum + values[x] * values[x], count + 1) : (sum, count);
                }
            }
        }

        return sum / count;
    }
}
