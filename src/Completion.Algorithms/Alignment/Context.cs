using System.Numerics;
using System.Runtime.CompilerServices;
using Completion.Algorithms.Imaging;
using Completion.Algorithms.Poisson;

namespace Completion.Algorithms.Alignment;

/// <summary>A known pixel near the hole: its place on the context's grid, its weight, and its four features.</summary>
internal readonly record struct Sample(int X, int Y, float Weight, Vector4 Value);

/// <summary>Weighted sums of a match's features m over the context p, feature by feature: Σm, Σm² and Σpm.</summary>
internal readonly record struct Moments(Vector4 Sum, Vector4 Squares, Vector4 Products);

/// <summary>How badly a match fits. <paramref name="Correlation"/> is that of the lightness.</summary>
internal readonly record struct Misfit(float Color, float Texture, float Correlation);

/// <summary>The known band around a hole, sampled on a grid laid over the whole photo. The weights add up to 1.</summary>
internal sealed class Context
{
    /// <summary>The most by which a match's contrast is changed to meet the photo's.</summary>
    public const float MostGain = 1.4f;

    /// <summary>The share of the mean colour's difference that counts; blending removes it, but it hints at another kind of place.</summary>
    private const float MeanShare = 0.25f;

    private const int MostSamples = 3000;

    private readonly Vector4 mean, variance;

    /// <summary>Samples <paramref name="features"/>, which show the whole photo, up to <paramref name="band"/> photo pixels from the hole.</summary>
    public Context(Raster features, Mask unknown, Mask hole, int band)
    {
        Pitch = new Vector2((float)hole.Width / features.Width, (float)hole.Height / features.Height);
        Grid<float> covered = Resample.Coverage(unknown, unknown.Frame, features.Width, features.Height);
        Grid<float> distance = DistanceTransform.To(Resample.Coverage(hole, hole.Frame, features.Width, features.Height).Map(share => share > 0));
        float reach = Math.Max(2, band / Pitch.X);

        // What touches the hole matters most.
        var all = new List<Sample>();
        for (int i = 0; i < covered.Values.Length; i++)
        {
            if (distance.Values[i] <= reach && covered.Values[i] < 1)
            {
                float weight = (1 - covered.Values[i]) * (1 - 0.7f * distance.Values[i] / reach);
                var value = new Vector4(features[0].Values[i], features[1].Values[i], features[2].Values[i], features[3].Values[i]);
                all.Add(new Sample(i % features.Width, i / features.Width, weight, value));
            }
        }

        // Multiples of the golden ratio thin a grid evenly, without falling into step with its rows.
        List<Sample> kept = [.. all.Where((_, i) => i * 0.6180339887 % 1 * all.Count < MostSamples)];
        float total = kept.Sum(sample => sample.Weight);
        Samples = [.. kept.Select(sample => sample with { Weight = sample.Weight / total })];
        foreach (Sample sample in Samples)
        {
            Bounds = Bounds.Union(new Rect(sample.X, sample.Y, 1, 1));
            mean += sample.Weight * sample.Value;
            variance += sample.Weight * sample.Value * sample.Value;
        }

        variance = Vector4.Max(variance - mean * mean, new Vector4(1e-6f));
    }

    /// <summary>Photo pixels for one step of the grid.</summary>
    public Vector2 Pitch { get; }

    public Sample[] Samples { get; }

    /// <summary>The part of the grid that holds samples.</summary>
    public Rect Bounds { get; }

    /// <summary>A photo's features with its longer side at most <paramref name="side"/>, carried smoothly over what is unknown.</summary>
    public static Raster FeaturesOf(Image photo, Mask unknown, int side)
    {
        var (width, height) = Resample.Within(photo.Frame, side);
        var (pixels, known) = Resample.ResizeKnown(photo, unknown, photo.Frame, width, height);
        Grid<bool> gap = known.Map(share => share == 0);
        Membrane.Fill(pixels, gap);
        Raster features = Features.Of(pixels);

        // Beside the smooth fill, the median has seen too little texture.
        Membrane.Fill(new Raster(features[Features.Texture]), Morphology.Grow(gap, 2));
        return features;
    }

    /// <summary>The mean squared difference, once the match has the context's mean colour and, within limits, its contrast.</summary>
    [MethodImpl(Simd.Inline)]
    public Misfit Compare(in Moments match)
    {
        Vector4 theirs = Vector4.Max(match.Squares - match.Sum * match.Sum, new Vector4(1e-6f)), shared = match.Products - mean * match.Sum;
        float gain = Math.Clamp(MathF.Sqrt(variance.X / theirs.X), 1 / MostGain, MostGain);
        Vector4 spread = Vector4.Max(variance + gain * gain * theirs - 2 * gain * shared, Vector4.Zero);
        Vector4 offset = mean - match.Sum, color = spread + MeanShare * offset * offset;
        float textureOffset = mean.W - gain * match.Sum.W;
        return new Misfit(color.X + color.Y + color.Z, spread.W + textureOffset * textureOffset, shared.X / MathF.Sqrt(variance.X * theirs.X));
    }
}
