using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Completion.Sdk.Simd;

namespace Completion.Algorithms.Fills.Removal.Patches;

/// <summary>How far a target's pixel is trusted, from 0 to 64. It is held twice, to line up with the two halves of a texel.</summary>
internal readonly record struct Confidence(int OfColor, int OfTexture)
{
    public static Confidence Known => Of(64);

    public static Confidence Of(int weight) => new(weight, weight);
}

/// <summary>
/// The confidence-weighted mean, over the pixels that the source has, of Σ channelWeight·min(|a − b|, 127)², plus a floor. A source
/// that lacks some pixels is not refused, since a photo full of holes has few whole patches, but its distance grows.
/// </summary>
internal static class PatchDistance
{
    /// <summary>A patch's side, and how far it reaches left of and above its block.</summary>
    public const int Side = 8, Reach = 3;

    /// <summary>Squared differences below this are noise. It keeps the factors that multiply a distance in force on flat areas.</summary>
    public const float Floor = 10;

    /// <summary>A source that lacks half of the wanted weight is this much further away.</summary>
    public const float MissingPenalty = 1.5f;

    /// <summary>In tenths, for each pair of channels. Chroma varies less than luma, and relief mostly repeats the colours.</summary>
    private const int LumaWeight = 10, ChromaWeight = 30, GrainWeight = 15, ReliefWeight = 3;
    private const float Tenth = 0.1f;

    public static ChannelWeights Weights
    {
        [MethodImpl(Inline)]
        get => new(Tenth * ChannelWeights.Pairs(LumaWeight, ChromaWeight), Tenth * ChannelWeights.Pairs(GrainWeight, ReliefWeight));
    }

    /// <summary>Each span starts at its patch's top-left corner.</summary>
    [MethodImpl(Hot)]
    public static float Between(
        ReadOnlySpan<Texel> target, ReadOnlySpan<Confidence> confidence, int stride, ReadOnlySpan<Texel> source, int sourceStride)
    {
        ref ulong targets = ref Start(target, stride), weights = ref Start(confidence, stride), sources = ref Start(source, sourceStride);
        var pairWeights = new Vector<ulong>(LumaWeight | ChromaWeight << 16 | (ulong)GrainWeight << 32 | (ulong)ReliefWeight << 48);
        Vector<int> sums = default, wanted = default, found = default;
        for (nuint y = 0, row = 0, sourceRow = 0; y < Side; y++, row += (nuint)stride, sourceRow += (nuint)sourceStride)
        {
            for (nuint x = 0; x < Side; x += (nuint)Vector<ulong>.Count)
            {
                Vector<ulong> texels = Vector.LoadUnsafe(ref sources, sourceRow + x), weight = Vector.LoadUnsafe(ref weights, row + x);
                Vector<byte> a = Vector.AsVectorByte(Vector.LoadUnsafe(ref targets, row + x)), b = Vector.AsVectorByte(texels);
                Vector<short> squares = PairSquares(Vector.Min(Vector.Max(a, b) - Vector.Min(a, b), new Vector<byte>(127)));
                Vector<int> counted = Vector.AsVectorInt32(Vector.AndNot(weight, Vector.Equals(texels, Vector<ulong>.Zero)));

                // One product of 32 bits scales the weights of two pairs.
                sums += PairProducts(squares, Vector.AsVectorInt16(counted * Vector.AsVectorInt32(pairWeights)));
                wanted += Vector.AsVectorInt32(weight);
                found += counted;
            }
        }

        // A lane may use its sign bit. Each weight was counted twice, once for either half of its texel.
        float sum = Vector.Sum(Vector.ConvertToSingle(sums >>> 1)) * (2 * Tenth), total = Vector.Sum(found) + 1;
        return (2 * sum / total + Floor) * (1 + MissingPenalty * ((Vector.Sum(wanted) + 1) / total - 1));
    }

    /// <summary>The slice checks the bounds of all the loads from a patch.</summary>
    [MethodImpl(Inline)]
    private static ref ulong Start<T>(ReadOnlySpan<T> patch, int stride) =>
        ref Unsafe.As<T, ulong>(ref MemoryMarshal.GetReference(patch[..((Side - 1) * stride + Side)]));
}
