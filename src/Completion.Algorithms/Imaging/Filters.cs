using System.Runtime.CompilerServices;

namespace Completion.Algorithms.Imaging;

/// <summary>Small linear filters. Beyond the edge, the last pixel repeats.</summary>
internal static class Filters
{
    public static Grid<float> Gaussian(Grid<float> plane, float sigma)
    {
        int radius = (int)Math.Ceiling(3 * sigma);
        var weights = new float[2 * radius + 1];
        for (int k = -radius; k <= radius; k++)
        {
            weights[k + radius] = MathF.Exp(-k * k / (2 * sigma * sigma));
        }

        return Smooth(plane, weights);
    }

    /// <summary>The mean over a square of side 2·radius + 1.</summary>
    public static Grid<float> Box(Grid<float> plane, int radius) => Smooth(plane, [.. Enumerable.Repeat(1f, 2 * radius + 1)]);

    /// <summary>|∇u| by forward differences.</summary>
    [MethodImpl(Simd.Hot)]
    public static Grid<float> GradientMagnitude(Grid<float> u)
    {
        var magnitude = new Grid<float>(u.Width, u.Height);
        for (int y = 0; y < u.Height; y++)
        {
            ReadOnlySpan<float> row = u.Row(y), below = u.Row(Math.Min(y + 1, u.Height - 1));
            Span<float> result = magnitude.Row(y);
            for (int x = 0; x < row.Length; x++)
            {
                float dx = row[Math.Min(x + 1, row.Length - 1)] - row[x], dy = below[x] - row[x];
                result[x] = MathF.Sqrt(dx * dx + dy * dy);
            }
        }

        return magnitude;
    }

    /// <summary>Convolves along both axes with an odd number of weights, scaled to add up to 1.</summary>
    private static Grid<float> Smooth(Grid<float> plane, float[] weights)
    {
        var result = new Grid<float>(plane.Width, plane.Height);
        int radius = weights.Length / 2, width = plane.Width;
        float scale = 1 / weights.Sum();
        Cores.Bands(plane.Height, width, (top, bottom) =>
        {
            Span<float> padded = new float[width + 2 * radius], line = padded.Slice(radius, width);
            for (int y = top; y < bottom; y++)
            {
                line.Clear();
                for (int k = 0; k < weights.Length; k++)
                {
                    Simd.AddScaled(line, plane.Row(Math.Clamp(y + k - radius, 0, plane.Height - 1)), scale * weights[k]);
                }

                padded[..radius].Fill(line[0]);
                padded[^radius..].Fill(line[^1]);
                for (int k = 0; k < weights.Length; k++)
                {
                    Simd.AddScaled(result.Row(y), padded[k..], scale * weights[k]);
                }
            }
        });
        return result;
    }
}
