using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Completion.Sdk;

/// <summary>Bounds-checked vector loads and stores, short enough for a kernel to read like its formula.</summary>
internal static class Simd
{
    /// <summary>For kernels: compiled once, fully, for this processor. A run ends before tiered compilation would get to them.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>The most floats that a vector holds on any processor; rows padded to it need no scalar tail.</summary>
    public const int MostLanes = 16;

    public static int Lanes
    {
        [MethodImpl(Inline)]
        get => Vector<float>.Count;
    }

    public static int RoundUp(int count, int multiple = MostLanes) => (count + multiple - 1) / multiple * multiple;

    [MethodImpl(Inline)]
    public static Vector<float> At(this float[] values, int index) => new(values, index);

    [MethodImpl(Inline)]
    public static Vector<float> At(this ReadOnlySpan<float> values, int index) => new(values.Slice(index, Lanes));

    [MethodImpl(Inline)]
    public static void Put(this float[] values, int index, Vector<float> vector) => vector.CopyTo(values, index);

    [MethodImpl(Inline)]
    public static void Put(this Span<float> values, int index, Vector<float> vector) => vector.CopyTo(values.Slice(index, Lanes));

    /// <summary>The odd lanes of two vectors in a row. Seen as 64 bits, each pair is one lane, whose high half is the odd one.</summary>
    [MethodImpl(Inline)]
    public static Vector<float> Odd(Vector<float> first, Vector<float> second) =>
        Vector.AsVectorSingle(Vector.Narrow(Vector.AsVectorUInt64(first) >>> 32, Vector.AsVectorUInt64(second) >>> 32));

    /// <summary>The sum of each pair of neighbours in two vectors in a row.</summary>
    [MethodImpl(Inline)]
    public static Vector<float> PairSums(Vector<float> first, Vector<float> second) =>
        Vector.AsVectorSingle(Vector.Narrow(Vector.AsVectorUInt64(first), Vector.AsVectorUInt64(second))) + Odd(first, second);

    /// <summary>a² + b² for each pair of neighbours, which must be under 128. AVX2 has it as one instruction.</summary>
    [MethodImpl(Inline)]
    public static Vector<short> PairSquares(Vector<byte> values)
    {
        if (Avx2.IsSupported && Vector<byte>.Count == Vector256<byte>.Count)
        {
            return Avx2.MultiplyAddAdjacent(values.AsVector256(), values.AsVector256().AsSByte()).AsVector();
        }

        Vector<short> low = Vector.AsVectorInt16(values) & new Vector<short>(byte.MaxValue), high = Vector.AsVectorInt16(values) >> 8;
        return low * low + high * high;
    }

    /// <summary>The dot product of each pair of neighbours, none of which may be negative. AVX2 has it as one instruction.</summary>
    [MethodImpl(Inline)]
    public static Vector<int> PairProducts(Vector<short> first, Vector<short> second)
    {
        if (Avx2.IsSupported && Vector<short>.Count == Vector256<short>.Count)
        {
            return Avx2.MultiplyAddAdjacent(first.AsVector256(), second.AsVector256()).AsVector();
        }

        Vector<int> a = Vector.AsVectorInt32(first), b = Vector.AsVectorInt32(second), low = new(ushort.MaxValue);
        return (a & low) * (b & low) + (a >> 16) * (b >> 16);
    }

    /// <summary>The greatest lane.</summary>
    [MethodImpl(Hot)]
    public static float Greatest(Vector<float> vector)
    {
        float greatest = vector[0];
        for (int lane = 1; lane < Lanes; lane++)
        {
            greatest = float.MaxNative(greatest, vector[lane]);
        }

        return greatest;
    }

    /// <summary>Σ(a − b)², over the length of a.</summary>
    [MethodImpl(Hot)]
    public static float SquaredDistance(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        Vector<float> sums = default;
        int i = 0;
        for (; i <= a.Length - Lanes; i += Lanes)
        {
            Vector<float> difference = a.At(i) - b.At(i);
            sums += difference * difference;
        }

        float sum = Vector.Sum(sums);
        for (; i < a.Length; i++)
        {
            sum += (a[i] - b[i]) * (a[i] - b[i]);
        }

        return sum;
    }

    /// <summary>values ← gain · values + bias.</summary>
    [MethodImpl(Hot)]
    public static void Stretch(Span<float> values, float gain, float bias)
    {
        int i = 0;
        for (; i <= values.Length - Lanes; i += Lanes)
        {
            values.Put(i, gain * values.At(i) + new Vector<float>(bias));
        }

        for (; i < values.Length; i++)
        {
            values[i] = gain * values[i] + bias;
        }
    }

    /// <summary>greatest ← max(greatest, values).</summary>
    [MethodImpl(Hot)]
    public static void KeepGreater(Span<float> greatest, ReadOnlySpan<float> values)
    {
        int i = 0;
        for (; i <= greatest.Length - Lanes; i += Lanes)
        {
            greatest.Put(i, Vector.MaxNative(greatest.At(i), values.At(i)));
        }

        for (; i < greatest.Length; i++)
        {
            greatest[i] = float.MaxNative(greatest[i], values[i]);
        }
    }

    /// <summary>sum += weight · values.</summary>
    [MethodImpl(Hot)]
    public static void AddScaled(Span<float> sum, ReadOnlySpan<float> values, float weight)
    {
        int i = 0;
        for (; i <= sum.Length - Lanes; i += Lanes)
        {
            sum.Put(i, sum.At(i) + weight * values.At(i));
        }

        for (; i < sum.Length; i++)
        {
            sum[i] += weight * values[i];
        }
    }
}
