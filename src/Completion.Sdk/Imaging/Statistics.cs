using System.Runtime.CompilerServices;

namespace Completion.Sdk;

/// <summary>Measures that a few wild values do not move.</summary>
internal static class Statistics
{
    /// <summary>The standard deviation of a normal distribution over its median absolute deviation.</summary>
    private const float NormalScale = 1.4826f;

    /// <summary>The median of one or more values, which are left sorted.</summary>
    public static float Median(Span<float> values)
    {
        values.Sort();
        return values[values.Length / 2];
    }

    public static float Median(this IEnumerable<float> values) => values.Quantile(0.5);

    /// <summary>The value that this share of one or more lie below. The share is less than 1.</summary>
    public static float Quantile(this IEnumerable<float> values, double share)
    {
        float[] sorted = [.. values];
        Array.Sort(sorted);
        return sorted[(int)(share * sorted.Length)];
    }

    /// <summary>The values within <paramref name="radius"/> places of one, for a running median.</summary>
    public static T[] Around<T>(this T[] values, int index, int radius) =>
        values[Math.Max(0, index - radius)..Math.Min(values.Length, index + radius + 1)];

    /// <summary>The standard deviation of a few values about zero, from the median of the magnitudes.</summary>
    [MethodImpl(Simd.Hot)]
    public static float Deviation(ReadOnlySpan<float> values)
    {
        Span<float> magnitudes = stackalloc float[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            magnitudes[i] = Math.Abs(values[i]);
        }

        return NormalScale * Median(magnitudes);
    }

    /// <summary>The density of a normal distribution at this distance from its mean.</summary>
    public static float Normal(float distance, float variance) =>
        MathF.Exp(-distance * distance / (2 * variance)) / MathF.Sqrt(MathF.Tau * variance);
}
