using System.Numerics;
using System.Runtime.CompilerServices;
using Completion.Algorithms.Imaging;
using static Completion.Algorithms.Simd;

namespace Completion.Algorithms.Segmentation;

/// <summary>Level sets to start from, and their reinitialisation. Positive is inside.</summary>
internal static class LevelSets
{
    /// <summary>Distances stop here. Further out δ(φ) would be so small that only the pixels on the contour could ever move.</summary>
    private const float Reach = 2;

    /// <summary>
    /// How far from zero a drawn start lies. Its two means differ little, so the force is weak at first; from so near, any
    /// pixel can still cross before the first reset.
    /// </summary>
    private const float Undecided = 0.02f;

    public static Grid<float> Checkerboard(int width, int height) => Around(new(width, height, (x, y) => (x / 5 + y / 5) % 2 == 0));

    public static Grid<float> Circle(int width, int height) =>
        Around(new(width, height, (x, y) => float.Hypot(x + 0.5f - width / 2f, y + 0.5f - height / 2f) < Math.Min(width, height) / 3f));

    public static Grid<float> Box(int width, int height) =>
        Around(new(width, height, (x, y) =>
            Math.Abs(x + 0.5 - width / 2.0) < 0.4 * width && Math.Abs(y + 0.5 - height / 2.0) < 0.4 * height));

    public static Grid<float> Around(Grid<bool> inside) => inside.Map(isInside => isInside ? Undecided : -Undecided);

    /// <summary>The split of the blurred colours by two-means, which is the model's own answer when length is free.</summary>
    public static Grid<float> Threshold(Raster colors)
    {
        Raster smooth = colors.Map(plane => Filters.Gaussian(plane, 1.5f));
        int stride = Math.Max(1, (int)(colors.Frame.Area / 4096)) | 1;
        float[][] samples = [.. Enumerable.Range(0, (int)(colors.Frame.Area / stride))
            .Select(i => smooth.Planes.Select(plane => plane.Values[i * stride]).ToArray())];

        // From the colour furthest from the mean, and the mean. A colour is inside if it is nearer the first.
        float[] outside = Mean(samples, colors.Channels), inside = samples.MaxBy(sample => SquaredDistance(sample, outside)) ?? outside;
        for (int round = 0; round < 8; round++)
        {
            ILookup<bool, float[]> sides = samples.ToLookup(sample => SquaredDistance(sample, inside) < SquaredDistance(sample, outside));
            if (sides.Count == 2)
            {
                (inside, outside) = (Mean([.. sides[true]], colors.Channels), Mean([.. sides[false]], colors.Channels));
            }
        }

        // |g − outside|² − |g − inside|² is linear in g.
        var phi = new Grid<float>(colors.Width, colors.Height);
        Array.Fill(phi.Values, outside.Zip(inside, (b, a) => b * b - a * a).Sum() - 1e-6f);
        for (int c = 0; c < colors.Channels; c++)
        {
            AddScaled(phi.Values, smooth[c].Values, 2 * (inside[c] - outside[c]));
        }

        return SignedDistance(phi);
    }

    /// <summary>The signed distance to φ's zero contour, up to <see cref="Reach"/>. The contour stays where it is between pixels.</summary>
    public static Grid<float> SignedDistance(Grid<float> phi)
    {
        var signed = new Grid<float>(phi.Width, phi.Height);
        Cores.Bands(phi.Height, phi.Width / 4, (top, bottom) => SignedDistance(phi, top, bottom, signed));
        return signed;
    }

    private static float[] Mean(float[][] samples, int channels) =>
        [.. Enumerable.Range(0, channels).Select(c => samples.Sum(sample => sample[c]) / Math.Max(1, samples.Length))];

    private static float SquaredDistance(float[] a, float[] b)
    {
        float sum = 0;
        for (int c = 0; c < a.Length; c++)
        {
            sum += (a[c] - b[c]) * (a[c] - b[c]);
        }

        return sum;
    }

    [MethodImpl(Hot)]
    private static void SignedDistance(Grid<float> phi, int top, int bottom, Grid<float> signed)
    {
        // The band with two pixels all round, in which the frame repeats.
        int stride = RoundUp(phi.Width + 4), rows = bottom - top + 4;
        float[] u = new float[(rows + 1) * stride], front = new float[u.Length], line = new float[stride];
        for (int row = 0; row < rows; row++)
        {
            ReadOnlySpan<float> source = phi.Row(Math.Clamp(top + row - 2, 0, phi.Height - 1));
            u.AsSpan(row * stride, 2).Fill(source[0]);
            source.CopyTo(u.AsSpan(row * stride + 2));
            u.AsSpan(row * stride + 2 + phi.Width, 2).Fill(source[^1]);
        }

        // Beside the contour: the distance to the line through its crossings of the two axes.
        for (int i = stride; i < (rows - 1) * stride; i += Lanes)
        {
            Vector<float> here = u.At(i);
            Vector<float> across = Vector.MaxNative(Jump(here, u.At(i - 1)), Jump(here, u.At(i + 1)));
            Vector<float> down = Vector.MaxNative(Jump(here, u.At(i - stride)), Jump(here, u.At(i + stride)));
            Vector<float> slope = Vector.SquareRoot(across * across + down * down);
            Vector<float> distance = Vector.MaxNative(Vector.Abs(here) / slope, new(1e-4f));
            front.Put(i, Vector.ConditionalSelect(Vector.GreaterThan(slope, Vector<float>.Zero), distance, new(Reach)));
        }

        // Further out: one more than the nearest neighbour's.
        for (int y = top; y < bottom; y++)
        {
            for (int x = 0, i = (y - top + 2) * stride + 2; x < phi.Width; x += Lanes, i += Lanes)
            {
                Vector<float> nearest = Vector.MinNative(
                    Vector.MinNative(front.At(i - 1), front.At(i + 1)), Vector.MinNative(front.At(i - stride), front.At(i + stride)));
                Vector<float> distance = Vector.MinNative(front.At(i), nearest + Vector<float>.One);
                line.Put(x, Vector.ConditionalSelect(Vector.GreaterThan(u.At(i), Vector<float>.Zero), distance, -distance));
            }

            line.AsSpan(0, phi.Width).CopyTo(signed.Row(y));
        }
    }

    /// <summary>The size of a step that changes sign, and zero for any other.</summary>
    [MethodImpl(Inline)]
    private static Vector<float> Jump(Vector<float> here, Vector<float> there) => Vector.Abs(here - there)
        & (Vector.GreaterThan<float>(here, Vector<float>.Zero) ^ Vector.GreaterThan<float>(there, Vector<float>.Zero));
}
