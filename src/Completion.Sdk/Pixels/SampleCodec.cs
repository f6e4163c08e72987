using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Completion.Sdk;

/// <summary>Converts between a row of interleaved integer samples, alpha straight, and float planes, alpha premultiplied.</summary>
internal static class SampleCodec
{
    public static void Decode(ReadOnlySpan<byte> samples, int depth, Raster target, int y)
    {
        if (depth == 8)
        {
            Decode(samples, target, y);
        }
        else
        {
            Decode(MemoryMarshal.Cast<byte, ushort>(samples), target, y);
        }
    }

    /// <summary>Encodes the pixels from (x, y) rightwards that are <paramref name="chosen"/>, and leaves the other samples.</summary>
    public static void Encode(Raster source, int x, int y, ReadOnlySpan<bool> chosen, int depth, Span<byte> samples)
    {
        if (depth == 8)
        {
            Encode(source, x, y, chosen, samples);
        }
        else
        {
            Encode(source, x, y, chosen, MemoryMarshal.Cast<byte, ushort>(samples));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Decode<T>(ReadOnlySpan<T> samples, Raster target, int y)
        where T : IBinaryInteger<T>, IMinMaxValue<T>
    {
        int channels = target.Channels;
        float scale = 1 / float.CreateTruncating(T.MaxValue);
        for (int c = channels - 1; c >= 0; c--)
        {
            Span<float> row = target[c].Row(y);
            for (int x = 0, i = c; x < row.Length; x++, i += channels)
            {
                row[x] = int.CreateTruncating(samples[i]) * scale;
            }

            if (target.HasAlpha && c < channels - 1)
            {
                ReadOnlySpan<float> alpha = target[channels - 1].Row(y);
                for (int x = 0; x < row.Length; x++)
                {
                    row[x] *= alpha[x];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Encode<T>(Raster source, int left, int y, ReadOnlySpan<bool> chosen, Span<T> samples)
        where T : IBinaryInteger<T>, IMinMaxValue<T>
    {
        int channels = source.Channels;
        float most = float.CreateTruncating(T.MaxValue);
        for (int c = 0; c < channels; c++)
        {
            ReadOnlySpan<float> row = source[c].Row(y)[left..];
            ReadOnlySpan<float> alpha = source.HasAlpha && c < channels - 1 ? source[channels - 1].Row(y)[left..] : default;
            for (int x = 0, i = c; x < chosen.Length; x++, i += channels)
            {
                if (chosen[x])
                {
                    float value = alpha.IsEmpty ? row[x] : alpha[x] > 1e-6f ? row[x] / Math.Min(alpha[x], 1) : 0;
                    float level = value > 0 ? value < 1 ? value * most + 0.5f : most : 0;
                    samples[i] = T.CreateTruncating(float.ConvertToIntegerNative<int>(level));
                }
            }
        }
    }
}
