using System.Runtime.CompilerServices;
using Completion.Algorithms.Imaging;

namespace Completion.Algorithms.Alignment;

/// <summary>Makes a match look as if the photo's camera had taken it, judging by the band where both are known.</summary>
internal static class Look
{
    /// <summary>The most by which detail is strengthened or weakened.</summary>
    private const float MostDetailGain = 1.6f;

    /// <summary>Gives the match, in place, the photo's mean colour and, within limits, its contrast and sharpness.</summary>
    public static void Transfer(Raster match, Raster photo, Grid<bool> band)
    {
        TransferColor(match, photo, band);
        if (Environment.GetEnvironmentVariable("NODETAIL") is null) TransferDetail(match, photo, band);
    }

    /// <summary>Scales the finest two bands of the luma, each by the ratio of their mean strengths.</summary>
    private static void TransferDetail(Raster match, Raster photo, Grid<bool> band)
    {
        Grid<bool> clear = Morphology.Grow(band, -3);
        foreach (var (ours, theirs) in Details(photo).Zip(Details(match)))
        {
            float gain = Math.Clamp(Strength(ours, clear) / Strength(theirs, clear), 1 / MostDetailGain, MostDetailGain);
            foreach (Grid<float> plane in match.Planes.SkipLast(match.HasAlpha ? 1 : 0))
            {
                Simd.AddScaled(plane.Values, theirs.Values, gain - 1);
            }
        }
    }

    private static Grid<float>[] Details(Raster pixels)
    {
        Grid<float> fine = Colors.Luma(pixels), middle = Filters.Gaussian(fine, 0.66f), coarse = Filters.Gaussian(middle, 1.33f);
        Simd.AddScaled(fine.Values, middle.Values, -1);
        Simd.AddScaled(middle.Values, coarse.Values, -1);
        return [fine, middle];
    }

    /// <summary>The mean magnitude, and a trace too faint to see, so that flat areas leave the gain at 1.</summary>
    [MethodImpl(Simd.Hot)]
    private static float Strength(Grid<float> detail, Grid<bool> chosen)
    {
        double sum = 0;
        for (int i = 0; i < detail.Values.Length; i++)
        {
            sum += chosen.Values[i] ? Math.Abs(detail.Values[i]) : 0;
        }

        return (float)(sum / Math.Max(1, chosen.Values.Count(true))) + 0.001f;
    }

    private static void TransferColor(Raster match, Raster photo, Grid<bool> band)
    {
        int colors = photo.HasAlpha ? photo.Channels - 1 : photo.Channels;
        var ours = photo.Planes.Take(colors).Select(plane => MeanAndVariance(plane, band)).ToList();
        var theirs = match.Planes.Take(colors).Select(plane => MeanAndVariance(plane, band)).ToList();

        // Each channel's own gain, pulled towards the common one, lest a flat channel tint everything.
        double ourVariance = ours.Average(channel => channel.Variance), theirVariance = theirs.Average(channel => channel.Variance);
        for (int c = 0; c < colors; c++)
        {
            double ratio = (ours[c].Variance + ourVariance + 1e-6) / (theirs[c].Variance + theirVariance + 1e-6);
            float gain = Math.Clamp((float)Math.Sqrt(ratio), 1 / Context.MostGain, Context.MostGain);
            Stretch(match[c].Values, gain, (float)(ours[c].Mean - gain * theirs[c].Mean));
        }
    }

    [MethodImpl(Simd.Hot)]
    private static void Stretch(Span<float> values, float gain, float bias)
    {
        foreach (ref float value in values)
        {
            value = gain * value + bias;
        }
    }

    [MethodImpl(Simd.Hot)]
    private static (double Mean, double Variance) MeanAndVariance(Grid<float> plane, Grid<bool> chosen)
    {
        double count = 1e-9, sum = 0, squares = 0;
        for (int i = 0; i < plane.Values.Length; i++)
        {
            if (chosen.Values[i])
            {
                (count, sum, squares) = (count + 1, sum + plane.Values[i], squares + plane.Values[i] * plane.Values[i]);
            }
        }

        return (sum / count, Math.Max(0, squares / count - sum * sum / (count * count)));
    }
}
