using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Completion.Sdk;

/// <summary>Values between pixels. The centre of the top-left pixel is at (½, ½); beyond the edge, the last pixel repeats.</summary>
internal static class Interpolation
{
    /// <summary>How far from a point <see cref="Lanczos"/> reads, in pixels.</summary>
    public const int Lobes = 4;

    private const int Phases = 128;

    private static readonly Vector256<float>[] LanczosWeights = Tabulate();

    /// <summary>0 as far as <paramref name="none"/>, 1 from <paramref name="full"/> on, and straight between.</summary>
    [MethodImpl(Simd.Inline)]
    public static float Ramp(float value, float none, float full) => float.ClampNative((value - none) / (full - none), 0, 1);

    [MethodImpl(Simd.Inline)]
    public static float Bilinear(this Grid<float> plane, Vector2 at)
    {
        var (index, right, down, share) = Locate(plane.Width, plane.Height, at);
        float[] v = plane.Values;
        float upper = v[index] + share.X * (v[index + right] - v[index]);
        float lower = v[index + down] + share.X * (v[index + down + right] - v[index + down]);
        return upper + share.Y * (lower - upper);
    }

    [MethodImpl(Simd.Inline)]
    public static Vector2 Bilinear(this Grid<Vector2> field, Vector2 at)
    {
        var (index, right, down, share) = Locate(field.Width, field.Height, at);
        Vector2[] v = field.Values;
        Vector2 upper = Vector2.Lerp(v[index], v[index + right], share.X);
        return Vector2.Lerp(upper, Vector2.Lerp(v[index + down], v[index + down + right], share.X), share.Y);
    }

    [MethodImpl(Simd.Inline)]
    public static Vector4 Bilinear(this Grid<Vector4> field, Vector2 at)
    {
        var (index, right, down, share) = Locate(field.Width, field.Height, at);
        Vector4[] v = field.Values;
        Vector4 upper = Vector4.Lerp(v[index], v[index + right], share.X);
        return Vector4.Lerp(upper, Vector4.Lerp(v[index + down], v[index + down + right], share.X), share.Y);
    }

    /// <summary>Samples every plane at each of the points, into row <paramref name="y"/> of the result.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Bilinear(Raster source, ReadOnlySpan<Vector2> points, Raster result, int y)
    {
        for (int c = 0; c < source.Channels; c++)
        {
            Grid<float> plane = source[c];
            Span<float> row = result[c].Row(y);
            for (int x = 0; x < points.Length; x++)
            {
                row[x] = plane.Bilinear(points[x]);
            }
        }
    }

    /// <summary>Samples every plane at each of the points, by a windowed sinc, into row <paramref name="y"/> of the result.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Lanczos(Raster source, ReadOnlySpan<Vector2> points, Raster result, int y)
    {
        var (width, height) = (source.Width, source.Height);
        float[][] planes = [.. source.Planes.Select(plane => plane.Values)];
        Span<float> clamped = stackalloc float[2 * Lobes];
        for (int x = 0; x < points.Length; x++)
        {
            Vector2 at = Clamp(points[x] - new Vector2(0.5f), width, height);
            int left = (int)at.X - Lobes + 1, top = (int)at.Y - Lobes + 1;
            Vector256<float> across = LanczosWeights[(int)((at.X - (int)at.X) * Phases + 0.5f)];
            ReadOnlySpan<float> down = MemoryMarshal.Cast<Vector256<float>, float>(
                LanczosWeights.AsSpan((int)((at.Y - (int)at.Y) * Phases + 0.5f), 1));
            bool isInside = left >= 0 && top >= 0 && left + 2 * Lobes <= width && top + 2 * Lobes <= height;
            for (int c = 0; c < planes.Length; c++)
            {
                var (values, sum) = (planes[c], Vector256<float>.Zero);
                for (int k = 0, start = top * width + left; isInside && k < down.Length; k++, start += width)
                {
                    sum += down[k] * Vector256.Create(values, start);
                }

                for (int k = 0; !isInside && k < down.Length; k++)
                {
                    for (int i = 0; i < clamped.Length; i++)
                    {
                        clamped[i] = values[Math.Clamp(top + k, 0, height - 1) * width + Math.Clamp(left + i, 0, width - 1)];
                    }

                    sum += down[k] * Vector256.Create<float>(clamped);
                }

                result[c][x, y] = Vector256.Dot(sum, across);
            }
        }
    }

    /// <summary>Not-a-number, which a homography gives at its horizon, goes to the corner.</summary>
    [MethodImpl(Simd.Inline)]
    private static Vector2 Clamp(Vector2 at, int width, int height) =>
        new(at.X > 0 ? float.MinNative(at.X, width - 1) : 0, at.Y > 0 ? float.MinNative(at.Y, height - 1) : 0);

    [MethodImpl(Simd.Inline)]
    private static (int Index, int Right, int Down, Vector2 Share) Locate(int width, int height, Vector2 at)
    {
        at = Clamp(at - new Vector2(0.5f), width, height);
        int x = float.ConvertToIntegerNative<int>(at.X), y = float.ConvertToIntegerNative<int>(at.Y);
        return (y * width + x, x + 1 < width ? 1 : 0, y + 1 < height ? width : 0, at - new Vector2(x, y));
    }

    private static Vector256<float>[] Tabulate()
    {
        static float Sinc(float x) => x == 0 ? 1 : float.SinPi(x) / (MathF.PI * x);
        var (table, weights) = (new Vector256<float>[Phases + 1], new float[2 * Lobes]);
        for (int phase = 0; phase <= Phases; phase++)
        {
            for (int k = 0; k < weights.Length; k++)
            {
                float away = k - Lobes + 1 - (float)phase / Phases;
                weights[k] = Sinc(away) * Sinc(away / Lobes);
            }

            table[phase] = Vector256.Create(weights) / weights.Sum();
        }

        return table;
    }
}
