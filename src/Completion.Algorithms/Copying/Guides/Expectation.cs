using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Completion.Algorithms.Copying.Layers;
using static Completion.Algorithms.Simd;

namespace Completion.Algorithms.Copying.Guides;

/// <summary>
/// Holds a fill near its layer's guess, patch mean against patch mean. Flat patches match each other best, so a fill left to
/// itself lets mist and shadow spread from the border into texture; too little grain therefore costs far more than too much.
/// </summary>
internal sealed class Expectation
{
    /// <summary>On deeper layers, the ends of a chord are too small a sample.</summary>
    private const float MostDepth = 60;

    /// <summary>Grain is a fair statistic once it spans this many scales. On finer layers it counts for less.</summary>
    private const float SureLevel = 3;

    /// <summary>Weights of the squared differences in colour, in texture that a source has too much of, and in what it lacks.</summary>
    private static readonly Vector128<float> Color = Vector128.Create(0.18f, 0.18f, 0.54f, 0.54f),
        Surplus = Vector128.Create(0.6f, 0.6f, 0.12f, 0.12f), Lack = Vector128.Create(3.75f, 3.75f, 0, 0);

    private readonly Rect frame;
    private readonly Grid<ulong> wanted, offered;
    private readonly float strength;

    [MethodImpl(Hot)]
    private Expectation(Layer layer)
    {
        const int Reach = PatchDistance.Reach;
        (frame, strength) = (layer.Frame, Math.Min(1, layer.Level / SureLevel));
        (wanted, offered) = (new(layer.Area.Width / 2, layer.Area.Height / 2), new((frame.Width + 1) / 2, (frame.Height + 1) / 2));
        Grid<ulong> guess = layer.Guess;
        foreach (var (x, y) in layer.Cells)
        {
            wanted[x / 2, y / 2] = Mean(guess.Values.AsSpan((y - Reach) * guess.Width + x - Reach), guess.Width);
        }

        for (int y = 0; y < offered.Height; y++)
        {
            for (int x = 0; x < offered.Width; x++)
            {
                offered[x, y] = Mean(layer.SourcesFrom(frame.X + 2 * x - Reach, frame.Y + 2 * y - Reach), layer.Stride);
            }
        }
    }

    /// <summary>Null for a layer on which there is nothing to go by.</summary>
    public static Expectation? On(Layer layer) =>
        layer is { Level: > 0, Deepest: <= MostDepth, HoleSize: <= Site.DraftSize } ? new(layer) : null;

    /// <summary>What to add to the distance from a cell to the block at (x, y).</summary>
    [MethodImpl(Inline)]
    public float Cost(Cell cell, int x, int y)
    {
        ulong want = wanted[cell.X / 2, cell.Y / 2], offer = offered[x - frame.X >> 1, y - frame.Y >> 1];
        Vector128<float> isLacking = Vector128.LessThan(Texel.Texture(offer), Texel.Texture(want));
        return strength * Texel.SquaredDistance(offer, want, Color, Vector128.ConditionalSelect(isLacking, Lack, Surplus));
    }

    /// <summary>The mean of the patch that begins a span. Its texture lanes are smooth, so every second texel will do.</summary>
    [MethodImpl(Hot)]
    private static ulong Mean(ReadOnlySpan<ulong> patch, int stride)
    {
        TexelMean mean = default;
        for (int y = 1; y < PatchDistance.Side; y += 2)
        {
            for (int x = 1; x < PatchDistance.Side; x += 2)
            {
                mean.Add(patch[y * stride + x]);
            }
        }

        return mean.Value;
    }
}
