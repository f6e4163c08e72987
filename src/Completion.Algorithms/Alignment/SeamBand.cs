using Completion.Algorithms.Imaging;

namespace Completion.Algorithms.Alignment;

/// <summary>
/// The part of a pasted region that is worth filling again. Blending hides a seam in sky or still water, but not where it cuts
/// edges and texture short, so the band is as deep as the photo is busy just outside the seam.
/// </summary>
internal static class SeamBand
{
    /// <summary>The mean gradients, with the photo at <see cref="Aligner.DetailSide"/>, for no band and for the deepest.</summary>
    private const float Calm = 0.008f, Busy = 0.025f;

    public static Mask Of(Image composite, Mask region, int? depth)
    {
        int side = Math.Max(composite.Width, composite.Height);
        double scale = Math.Min(1, (double)Aligner.DetailSide / side);
        Rect window = region.Window((int)(4 / scale));
        Grid<float> inward = DistanceTransform.To(region.Read(window), false);

        // The region's core stays the match's; more of it in a large photo, where a wide band would swallow whole objects.
        float deepest = depth ?? Math.Min(9 * MathF.Pow(side, 0.25f), 0.4f * inward.Values.Max());
        var (width, height) = Resample.Within(window, (int)Math.Ceiling(scale * Math.Max(window.Width, window.Height)));
        Grid<float> gradient = Filters.GradientMagnitude(Colors.Luma(Resample.Resize(composite, window, width, height)));
        Grid<float> rim = DistanceTransform.To(Resample.Coverage(region, window, width, height).Map(share => share > 0))
            .Map(distance => distance is > 0 and <= 3 ? 1f : 0);

        // The mean over the nearest stretch of the rim.
        float sigma = Math.Clamp((float)scale * deepest / 2, 1, Aligner.DetailSide);
        Grid<float> sums = Filters.Gaussian(new(width, height, (x, y) => rim[x, y] * gradient[x, y]), sigma);
        Grid<float> counts = Filters.Gaussian(rim, sigma);
        float Share(int x, int y) => Math.Clamp((sums[x, y] / (counts[x, y] + 1e-6f) - Calm) / (Busy - Calm), 0, 1);
        Grid<float> share = Resample.Resize(new Grid<float>(width, height, Share), window.Width, window.Height);
        var band = new Grid<bool>(window.Width, window.Height, (x, y) => inward[x, y] > 0 && inward[x, y] <= share[x, y] * deepest);
        return new Mask(region.Width, region.Height, band, window.X, window.Y);
    }
}
