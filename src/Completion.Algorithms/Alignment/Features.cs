using System.Numerics;
using System.Runtime.CompilerServices;
using Completion.Algorithms.Imaging;
using Completion.Algorithms.Poisson;

namespace Completion.Algorithms.Alignment;

/// <summary>
/// What alignment compares, as eight planes: L, a and b; the 5×5 median of the gradient's magnitude; and the local strength of
/// fine and of coarse edges, across and down. The last five are square roots, so that faint texture counts beside strong.
/// </summary>
internal static class Features
{
    private const int FirstTexture = 3;

    public static Raster Of(Raster pixels)
    {
        Raster lab = Colors.Lab(pixels);
        Grid<float> lightness = lab[0], blurred = Filters.Box(lightness, 1);
        Grid<float>[] textures =
        [
            Median(Median(Filters.GradientMagnitude(lightness), 1), lab.Width),
            Edges(lightness, 1, 0), Edges(lightness, 0, 1), Edges(blurred, 4, 0), Edges(blurred, 0, 4),
        ];
        Array.ForEach(textures, plane => TakeRoots(plane.Values));
        return new Raster([.. lab.Planes, .. textures]);
    }

    /// <summary>A photo's features with its longer side at most <paramref name="side"/>, and a guess at them where it is unknown.</summary>
    public static Raster Of(Image photo, Mask unknown, int side)
    {
        var (width, height) = Resample.Within(photo.Frame, side);
        var (pixels, known) = Resample.ResizeKnown(photo, unknown, photo.Frame, width, height);
        Grid<bool> gap = known.Map(share => share == 0);
        Membrane.Fill(pixels, gap);
        Raster features = Of(pixels);
        GuessSideways(new Raster(features.Planes.Take(FirstTexture)), gap);

        // Beside the smooth fill, the texture planes have seen too little texture.
        GuessSideways(new Raster(features.Planes.Skip(FirstTexture)), Morphology.Grow(gap, 2));
        return features;
    }

    [MethodImpl(Simd.Inline)]
    public static Vector4 Four(float[][] planes, int first, int i) => new(planes[first][i], planes[first + 1][i], planes[first + 2][i], planes[first + 3][i]);

    /// <summary>Scenes lie in level layers, so the membrane is solved on a grid squeezed from the sides, where rows pull harder.</summary>
    private static void GuessSideways(Raster planes, Grid<bool> gap)
    {
        int narrow = (gap.Width + 3) / 4;
        Raster squeezed = Resample.Resize(planes, narrow, gap.Height);
        Membrane.Fill(squeezed, Resample.Resize(gap.Map(isGap => isGap ? 1f : 0), narrow, gap.Height).Map(share => share > 0));
        foreach (var (plane, guess) in planes.Planes.Zip(Resample.Resize(squeezed, gap.Width, gap.Height).Planes))
        {
            plane.Paste(new(gap.Width, gap.Height, (x, y) => gap[x, y] ? guess[x, y] : plane[x, y]), 0, 0);
        }
    }

    /// <summary>The local mean of the absolute difference between pixels (dx, dy) apart.</summary>
    [MethodImpl(Simd.Hot)]
    private static Grid<float> Edges(Grid<float> plane, int dx, int dy)
    {
        var edges = new Grid<float>(plane.Width, plane.Height);
        (dx, dy) = (Math.Min(dx, plane.Width - 1), Math.Min(dy, plane.Height - 1));
        for (int y = 0, count = plane.Width - dx; y < plane.Height; y++)
        {
            int top = Math.Clamp(y - dy / 2, 0, plane.Height - 1 - dy), x = 0;
            ReadOnlySpan<float> from = plane.Row(top), to = plane.Row(top + dy)[dx..];
            Span<float> row = edges.Row(y), inner = row[(dx / 2)..];
            for (; x <= count - Simd.Lanes; x += Simd.Lanes)
            {
                inner.Put(x, Vector.Abs(to.At(x) - from.At(x)));
            }

            for (; x < count; x++)
            {
                inner[x] = Math.Abs(to[x] - from[x]);
            }

            row[..(dx / 2)].Fill(inner[0]);
            inner[count..].Fill(inner[count - 1]);
        }

        return Filters.Box(edges, 2);
    }

    [MethodImpl(Simd.Hot)]
    private static void TakeRoots(float[] values)
    {
        int i = 0;
        for (; i <= values.Length - Simd.Lanes; i += Simd.Lanes)
        {
            values.Put(i, Vector.SquareRoot(values.At(i)));
        }

        for (; i < values.Length; i++)
        {
            values[i] = MathF.Sqrt(values[i]);
        }
    }

    /// <summary>The median of five values <paramref name="step"/> apart; the first and last two of the plane stay as they are.</summary>
    [MethodImpl(Simd.Hot)]
    private static Grid<float> Median(Grid<float> plane, int step)
    {
        Grid<float> result = plane.Copy();
        float[] values = plane.Values;
        for (int next = 2 * step, last = values.Length - 2 * step - Simd.Lanes; next < last + Simd.Lanes && last >= 2 * step; next += Simd.Lanes)
        {
            // The least and the greatest of four cannot be the median of five.
            int i = Math.Min(next, last);
            Vector<float> a = values.At(i - 2 * step), b = values.At(i - step), c = values.At(i + step), d = values.At(i + 2 * step);
            Vector<float> p = Vector.MaxNative(Vector.MinNative(a, b), Vector.MinNative(c, d));
            Vector<float> q = Vector.MinNative(Vector.MaxNative(a, b), Vector.MaxNative(c, d));
            result.Values.Put(i, Vector.ClampNative(values.At(i), Vector.MinNative(p, q), Vector.MaxNative(p, q)));
        }

        return result;
    }
}
