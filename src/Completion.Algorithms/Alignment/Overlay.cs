using System.Runtime.CompilerServices;
using Completion.Algorithms.Imaging;

namespace Completion.Algorithms.Alignment;

/// <summary>A source of <paramref name="Width"/>×<paramref name="Height"/> pixels, laid over a photo.</summary>
internal readonly record struct Overlay(Placement Placement, int Width, int Height)
{
    /// <summary>The photo's pixels whose centres it covers.</summary>
    public Rect Footprint => Rect.FromEdges(
        (int)Math.Round(Placement.X), (int)Math.Round(Placement.Y),
        (int)Math.Round(Placement.X + Placement.Scale * Width), (int)Math.Round(Placement.Y + Placement.Scale * Height));

    /// <summary>The source as a window of the photo sees it. <paramref name="source"/> may be a shrunk copy.</summary>
    public Raster Render(Image source, Rect window) =>
        Resample.Warp(source, Across(window, source.Width), Down(window, source.Height), Kernel.Lanczos);

    public Grid<bool> Render(Mask mask, Rect window) =>
        Resample.Coverage(mask, Across(window, mask.Width), Down(window, mask.Height)).Map(share => share >= 0.5f);

    /// <summary>The window that a part of the source lands in.</summary>
    public Rect Landing(Rect part)
    {
        double left = Placement.X + Placement.Scale * (Placement.IsMirrored ? Width - part.Right : part.X), top = Placement.Y + Placement.Scale * part.Y;
        return new Overlay(Placement with { X = left, Y = top }, part.Width, part.Height).Footprint.Grow(1).Intersect(Footprint);
    }

    /// <summary>Lays a source's pixels over the photo's, which have the same colours but may differ in having alpha.</summary>
    public static Raster Over(Raster source, Raster photo)
    {
        int colors = source.HasAlpha ? source.Channels - 1 : source.Channels;
        return new Raster(photo.Planes.Select((under, c) =>
        {
            Grid<float> top = c < colors ? source[c] : source.HasAlpha ? source[colors].Copy() : under.Map(_ => 1f);
            for (int i = 0; source.HasAlpha && i < top.Values.Length; i++)
            {
                top.Values[i] += (1 - source[colors].Values[i]) * under.Values[i];
            }

            return top;
        }));
    }

    /// <summary>Gives the match, in place, the photo's mean colour over the band, and its contrast within limits.</summary>
    public static void TransferColor(Raster match, Raster photo, Grid<bool> band)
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

    private Axis Across(Rect window, int sourceWidth)
    {
        double step = sourceWidth / (Placement.Scale * Width);
        var axis = new Axis(window.Width, (window.X - Placement.X) * step, step);
        return Placement.IsMirrored ? axis.Mirrored(sourceWidth) : axis;
    }

    private Axis Down(Rect window, int sourceHeight)
    {
        double step = sourceHeight / (Placement.Scale * Height);
        return new Axis(window.Height, (window.Y - Placement.Y) * step, step);
    }
}
