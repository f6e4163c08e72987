using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Completion.Algorithms.Simd;

namespace Completion.Algorithms.Copying.Layers;

/// <summary>
/// The weighted mean, over the pixels that the source has, of Σ laneWeight·min(|a − b|, 127)², plus a floor. A source that lacks
/// some pixels is not refused, since a photo full of holes has few whole patches, but its distance grows with the lost weight.
/// </summary>
internal static class PatchDistance
{
    public const int Side = 8;

    /// <summary>How far a patch reaches left of and above its cell.</summary>
    public const int Reach = 3;

    /// <summary>The weight of a known pixel.</summary>
    public const int FullWeight = 64;

    public const float Chroma = 3, Grain = 1.5f, Relief = 0.3f;

    /// <summary>Differences below this are noise. It keeps the factors that multiply a distance in force on flat areas.</summary>
    public const float Floor = 10;

    public const float Lost = 1.5f;

    private static readonly Vector<float> EvenPairs = Alternate(1, Grain), OddPairs = Alternate(Chroma, Relief);

    /// <summary>A pixel's weight, from 0 to <see cref="FullWeight"/>, once for each half of its texel.</summary>
    public static ulong Weight(int weight) => (uint)weight * 0x1_0000_0001ul;

    /// <summary>Each span starts at its patch's top-left corner.</summary>
    [MethodImpl(Hot)]
    public static float Between(
        ReadOnlySpan<ulong> target, ReadOnlySpan<ulong> weights, int stride, ReadOnlySpan<ulong> source, int sourceStride)
    {
        // The slices check the bounds of all the loads below.
        ref ulong targets = ref MemoryMarshal.GetReference(target[..((Side - 1) * stride + Side)]);
        ref ulong trust = ref MemoryMarshal.GetReference(weights[..((Side - 1) * stride + Side)]);
        ref ulong sources = ref MemoryMarshal.GetReference(source[..((Side - 1) * sourceStride + Side)]);
        Vector<uint> even = default, odd = default, wanted = default, found = default;
        for (nuint y = 0, row = 0, sourceRow = 0; y < Side; y++, row += (nuint)stride, sourceRow += (nuint)sourceStride)
        {
            for (nuint x = 0; x < Side; x += (nuint)Vector<ulong>.Count)
            {
                Vector<ulong> texels = Vector.LoadUnsafe(ref sources, sourceRow + x), weight = Vector.LoadUnsafe(ref trust, row + x);
                Vector<byte> a = Vector.AsVectorByte(Vector.LoadUnsafe(ref targets, row + x)), b = Vector.AsVectorByte(texels);
                Vector<ushort> gaps = Vector.AsVectorUInt16(Vector.Min(Vector.Max(a, b) - Vector.Min(a, b), new Vector<byte>(127)));
                Vector<ushort> low = gaps & new Vector<ushort>(byte.MaxValue), high = gaps >> 8;
                Vector<uint> pairs = Vector.AsVectorUInt32(low * low + high * high);
                Vector<uint> counted = Vector.AsVectorUInt32(Vector.AndNot(weight, Vector.Equals(texels, Vector<ulong>.Zero)));
                even += (pairs & new Vector<uint>(ushort.MaxValue)) * counted;
                odd += (pairs >> 16) * counted;
                wanted += Vector.AsVectorUInt32(weight);
                found += counted;
            }
        }

        float sum = Vector.Sum(ToFloats(even) * EvenPairs + ToFloats(odd) * OddPairs), total = Vector.Sum(found) + 1;
        return (2 * sum / total + Floor) * (1 + Lost * ((Vector.Sum(wanted) + 1) / total - 1));
    }

    [MethodImpl(Inline)]
    private static Vector<float> ToFloats(Vector<uint> sums) => Vector.ConvertToSingle(Vector.AsVectorInt32(sums));

    private static Vector<float> Alternate(float first, float second) =>
        new([.. Enumerable.Range(0, Lanes).Select(i => i % 2 == 0 ? first : second)]);
}
