using System.Runtime.CompilerServices;
using Completion.Algorithms.Imaging;

namespace Completion.Algorithms.Views;

/// <summary>
/// Gives a warped shot the photo's sharpness and grain. Detail is what a slight blur removes. Its power around the hole is taken to be
/// noise in the calmest blocks, and noise plus edges in the rest.
/// </summary>
internal static class DetailTransfer
{
    private const float Blur = 0.8f;
    private const int Block = 8;

    /// <summary>The share of blocks that count as calm.</summary>
    private const float Calm = 0.15f;

    /// <summary>The share of white noise's power that is detail, at this blur.</summary>
    private const float DetailOfNoise = 0.63f;

    /// <summary>The limits of the gain on detail: more sharpening than this rings.</summary>
    private const float LeastGain = 0.4f, MostGain = 2;

    /// <summary>Changes <paramref name="shot"/> in place. The two photos are compared where <paramref name="shared"/> says.</summary>
    public static void Apply(Raster shot, Grid<float> photoGrey, Grid<bool> shared)
    {
        float[] wanted = BlockPowers(photoGrey, shared), given = BlockPowers(Colors.Luma(shot), shared);
        if (wanted.Length * Calm < 2)
        {
            return;
        }

        float wantedNoise = wanted[(int)(wanted.Length * Calm)], givenNoise = given[(int)(given.Length * Calm)];
        float Edges(float[] powers, float noise) => powers.Average(power => MathF.Sqrt(Math.Max(0, power - noise))) + 0.5f / 255;
        float gain = Math.Clamp(Edges(wanted, wantedNoise) / Edges(given, givenNoise), LeastGain, MostGain);
        float lacking = wantedNoise - gain * gain * givenNoise;
        foreach (Grid<float> plane in shot.Planes)
        {
            Grid<float> detail = Detail(plane);
            Grid<float>? power = lacking < 0 ? Filters.Box(detail.Map(value => value * value), radius: 2) : null;
            Cores.Rows(plane.Height, plane.Width, y =>
                Adjust(plane.Row(y), detail.Row(y), power is null ? [] : power.Row(y), gain, lacking, y));
        }
    }

    private static Grid<float> Detail(Grid<float> plane)
    {
        Grid<float> detail = Filters.Gaussian(plane, Blur);
        Simd.Stretch(detail.Values, -1, 0);
        Simd.AddScaled(detail.Values, plane.Values, 1);
        return detail;
    }

    /// <summary>The mean squared detail of each block that is wholly shared, with a rim for the blur, in rising order.</summary>
    [MethodImpl(Simd.Hot)]
    private static float[] BlockPowers(Grid<float> grey, Grid<bool> shared)
    {
        const int Rim = 2;
        Grid<float> detail = Detail(grey);
        List<float> powers = [];
        for (int top = Rim; top + Block + Rim <= grey.Height; top += Block)
        {
            for (int left = Rim; left + Block + Rim <= grey.Width; left += Block)
            {
                var (sum, isShared) = (0f, true);
                for (int y = -Rim; y < Block + Rim && isShared; y++)
                {
                    isShared = !shared.Row(top + y).Slice(left - Rim, Block + 2 * Rim).Contains(false);
                    for (int x = 0; x < Block && y is >= 0 and < Block; x++)
                    {
                        sum += detail[left + x, top + y] * detail[left + x, top + y];
                    }
                }

                if (isShared)
                {
                    powers.Add(sum / (Block * Block));
                }
            }
        }

        powers.Sort();
        return [.. powers];
    }

    /// <summary>Scales one row's detail. Then it adds the noise power that is lacking, or takes a surplus out of the local power.</summary>
    [MethodImpl(Simd.Hot)]
    private static void Adjust(Span<float> row, ReadOnlySpan<float> detail, ReadOnlySpan<float> power, float gain, float lacking, int y)
    {
        // Seeded by the row, so that all channels get the same grain. The difference of two uniform numbers has a variance of 1/6.
        var random = new Random(y);
        float amplitude = MathF.Sqrt(6 * Math.Max(0, lacking) / DetailOfNoise);
        for (int x = 0; x < row.Length; x++)
        {
            row[x] += power.IsEmpty
                ? (gain - 1) * detail[x] + amplitude * (random.NextSingle() - random.NextSingle())
                : (MathF.Sqrt(float.MaxNative(0, gain * gain + lacking / (power[x] + 1e-12f))) - 1) * detail[x];
        }
    }
}
