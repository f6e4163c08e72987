using System.Runtime.CompilerServices;
using Completion.Algorithms.Imaging;

namespace Completion.Algorithms.Alignment;

/// <summary>What alignment compares: L, a and b, and a fourth plane that says how busy each place is.</summary>
internal static class Features
{
    public const int Texture = 3;

    /// <summary>The texture is the 5×5 median of the gradient's magnitude, taken along rows and then along columns.</summary>
    public static Raster Of(Raster pixels)
    {
        Raster lab = Colors.Lab(pixels);
        return new Raster([.. lab.Planes, Median(Median(Filters.GradientMagnitude(lab[0]), 1), lab.Width)]);
    }

    /// <summary>The median of five values <paramref name="step"/> apart; the first and last two of the plane stay as they are.</summary>
    [MethodImpl(Simd.Hot)]
    private static Grid<float> Median(Grid<float> plane, int step)
    {
        Grid<float> result = plane.Copy();
        float[] values = plane.Values;
        for (int i = 2 * step; i < values.Length - 2 * step; i++)
        {
            float a = values[i - 2 * step], b = values[i - step], c = values[i + step], d = values[i + 2 * step];
            float low = float.MaxNative(float.MinNative(a, b), float.MinNative(c, d)), high = float.MinNative(float.MaxNative(a, b), float.MaxNative(c, d));
            result.Values[i] = float.MaxNative(float.MinNative(low, high), float.MinNative(float.MaxNative(low, high), values[i]));
        }

        return result;
    }
}
