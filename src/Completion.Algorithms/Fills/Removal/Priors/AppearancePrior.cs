using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Completion.Algorithms.Fills.Removal.Patches;
using static Completion.Sdk.Simd;

namespace Completion.Algorithms.Fills.Removal.Priors;

/// <summary>
/// Holds a fill near a guess, patch mean against patch mean. Flat patches match each other best, so a fill left to itself lets
/// mist and shadow spread from the border into texture; too little grain therefore costs far more than too much.
/// </summary>
internal sealed class AppearancePrior
{
    /// <summary>Colour counts this share of what it does between patches.</summary>
    private const float ColorShare = 0.18f;

    /// <summary>The weights of grain and relief where a source has too much of them, and of grain where it has too little.</summary>
    private const float SurplusGrain = 0.6f, SurplusRelief = 0.12f, LackingGrain = 3.75f;

    /// <summary>Grain is a fair statistic once it spans this many scales. On finer levels the prior counts for less.</summary>
    private const float SureLevel = 3;

    private readonly Rect frame;
    private readonly Grid<Texel> wanted, offered;
    private readonly float strength;

    public AppearancePrior(PyramidLevel level, Grid<Texel> guess)
    {
        const int Reach = PatchDistance.Reach;
        (frame, strength) = (level.Frame, Math.Min(1, level.Index / SureLevel));
        wanted = new(level.Area.Width / 2, level.Area.Height / 2);
        foreach (var (x, y) in level.Blocks)
        {
            wanted[x / 2, y / 2] = Mean(guess.Values.AsSpan((y - Reach) * guess.Width + x - Reach), guess.Width);
        }

        offered = new((frame.Width + 1) / 2, (frame.Height + 1) / 2, (x, y) =>
            Mean(level.SourcesFrom(frame.X + 2 * x - Reach, frame.Y + 2 * y - Reach), level.Stride));
    }

    /// <summary>What to add to the distance from a block to the source at (x, y).</summary>
    [MethodImpl(Inline)]
    public float Cost(Block block, int x, int y)
    {
        Texel want = wanted[block.X / 2, block.Y / 2], offer = offered[(x - frame.X) / 2, (y - frame.Y) / 2];
        Vector128<float> textureWeights = Vector128.ConditionalSelect(
            Vector128.LessThan(offer.Texture, want.Texture),
            ChannelWeights.Pairs(LackingGrain, 0),
            ChannelWeights.Pairs(SurplusGrain, SurplusRelief));
        return strength * offer.SquaredDistance(want, new(ColorShare * PatchDistance.Weights.Color, textureWeights));
    }

    /// <summary>The mean of the patch that begins a span. Its texture features are smooth, so every second texel will do.</summary>
    [MethodImpl(Hot)]
    private static Texel Mean(ReadOnlySpan<Texel> patch, int stride)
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
