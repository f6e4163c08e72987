using System.Runtime.CompilerServices;
using Completion.Algorithms.Imaging;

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
        Around(new(width, height, (x, y) => Math.Abs(x + 0.5 - width / 2.0) < 0.4 * width && Math.Abs(y + 0.5 - height / 2.0) < 0.4 * height));

    public static Grid<float> Around(Grid<bool> inside) => inside.Map(isInside => isInside ? Undecided : -Undecided);

    /// <summary>The split of the blurred colours by two-means, which is the model's own answer when length is free.</summary>
    public static Grid<float> Threshold(Raster colors)
    {
        Raster smooth = colors.Map(plane => Filters.Gaussian(plane, 1.5f));
        int stride = Math.Max(1, (int)(colors.Frame.Area / 4096)) | 1;
        float[][] samples = [.. Enumerable.Range(0, (int)(colors.Frame.Area / stride)).Select(i => smooth.Planes.Select(plane => plane.Values[i * stride]).ToArray())];

        // From the colour furthest from the mean, and the mean. A colour is inside if it is nearer the first.
        float[] outside = Mean(samples, colors.Channels), inside = samples.MaxBy(sample => SquaredDistance(sample, outside)) ?? outside;
        for (int round = 0; round < 8; round++)
        {
            ILookup<bool, float[]> sides = samples.ToLookup(sample => SquaredDistance(sample, inside) < SquaredDistance(sample, outside));
            (inside, outside) = sides.Count == 2 ? (Mean([.. sides[true]], colors.Channels), Mean([.. sides[false]], colors.Channels)) : (inside, outside);
        }

        // |g − outside|² − |g − inside|² is linear in g.
        var phi = new Grid<float>(colors.Width, colors.Height);
        Array.Fill(phi.Values, outside.Zip(inside, (b, a) => b * b - a * a).Sum() - 1e-6f);
        for (int c = 0; c < colors.Channels; c++)
        {
            Simd.AddScaled(phi.Values, smooth[c].Values, 2 * (inside[c] - outside[c]));
        }

        return SignedDistance(phi);
    }

    /// <summary>The signed distance to φ's zero contour, up to <see cref="Reach"/>. The contour stays where it is between pixels.</summary>
    public static Grid<float> SignedDistance(Grid<float> phi)
    {
        Grid<float> front = new(phi.Width, phi.Height), signed = new(phi.Width, phi.Height);
        Cores.Rows(phi.Height, phi.Width, y => MeasureFront(phi, y, front.Row(y)));
        Cores.Rows(phi.Height, phi.Width, y => Spread(phi.Row(y), front, y, signed.Row(y)));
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

    /// <summary>Beside the contour, the distance to the line through its crossings of the two axes.</summary>
    [MethodImpl(Simd.Hot)]
    private static void MeasureFront(Grid<float> phi, int y, Span<float> distance)
    {
        ReadOnlySpan<float> row = phi.Row(y), above = phi.Row(Math.Max(y - 1, 0)), below = phi.Row(Math.Min(y + 1, phi.Height - 1));
        for (int x = 0; x < row.Length; x++)
        {
            float here = row[x];
            float across = float.MaxNative(Jump(here, row[Math.Max(x - 1, 0)]), Jump(here, row[Math.Min(x + 1, row.Length - 1)]));
            float down = float.MaxNative(Jump(here, above[x]), Jump(here, below[x]));
            distance[x] = across + down > 0 ? float.MaxNative(1e-4f, Math.Abs(here) / MathF.Sqrt(across * across + down * down + 1e-30f)) : Reach;
        }
    }

    [MethodImpl(Simd.Inline)]
    private static float Jump(float here, float there) => here > 0 != there > 0 ? Math.Abs(here - there) : 0;

    [MethodImpl(Simd.Hot)]
    private static void Spread(ReadOnlySpan<float> phi, Grid<float> front, int y, Span<float> signed)
    {
        ReadOnlySpan<float> row = front.Row(y), above = front.Row(Math.Max(y - 1, 0)), below = front.Row(Math.Min(y + 1, front.Height - 1));
        for (int x = 0; x < row.Length; x++)
        {
            float nearest = float.MinNative(
                float.MinNative(row[Math.Max(x - 1, 0)], row[Math.Min(x + 1, row.Length - 1)]), float.MinNative(above[x], below[x]));
            float distance = float.MinNative(row[x], nearest + 1);
            signed[x] = phi[x] > 0 ? distance : -distance;
        }
    }
}
