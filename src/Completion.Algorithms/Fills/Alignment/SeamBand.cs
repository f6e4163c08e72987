namespace Completion.Algorithms.Fills.Alignment;

/// <summary>
/// The part of a pasted region that is worth filling again. Blending hides a seam in sky or still water, but not where it cuts
/// edges and texture short, so the band is as deep as the picture is busy beside the seam.
/// </summary>
internal static class SeamBand
{
    /// <summary>The mean gradients, with the photo at <see cref="Aligner.DetailSide"/>, for no band and for the deepest.</summary>
    private const float Calm = 0.008f, Busy = 0.025f;

    /// <summary>The band stops where the match's hue is this far from the photo's, which has no patches to lead there.</summary>
    private const float FamiliarHue = 0.03f, ForeignHue = 0.08f;

    public static Mask Of(Image composite, Mask region, int? depth)
    {
        int side = Math.Max(composite.Width, composite.Height);
        double scale = Math.Min(1, (double)Aligner.DetailSide / side);
        Rect window = region.Window((int)(4 / scale));
        Grid<float> inward = DistanceTransform.To(region.Read(window), false);

        // The region's core stays the match's; more of it in a large photo, where a wide band would swallow whole objects.
        float deepest = depth ?? Math.Min(9 * MathF.Pow(side, 0.25f), 0.4f * inward.Values.Max());
        var (width, height) = Resample.Within(window, (int)Math.Ceiling(scale * Math.Max(window.Width, window.Height)));
        Raster small = Resample.Resize(composite, window, width, height), lab = Colors.Lab(small);
        Grid<bool> inside = Resample.Coverage(region, window, width, height).Map(share => share > 0);
        Grid<float> outward = DistanceTransform.To(inside), gradient = Filters.GradientMagnitude(Colors.Luma(small));
        float sigma = Math.Clamp((float)scale * deepest / 2, 1, Aligner.DetailSide);
        Grid<float> ours = AlongRim(gradient, outward, sigma), theirs = AlongRim(gradient, DistanceTransform.To(inside, false), sigma);
        Raster hue = new(lab[1], lab[2]), rimHue = hue.Map(plane => AlongRim(plane, outward, sigma));
        hue = hue.Map(plane => Filters.Gaussian(plane, sigma));
        float HueChange(int x, int y) => float.Hypot(hue[0][x, y] - rimHue[0][x, y], hue[1][x, y] - rimHue[1][x, y]);
        float Share(int x, int y) => Interpolation.Ramp(Math.Max(ours[x, y], theirs[x, y]), Calm, Busy)
            * Interpolation.Ramp(HueChange(x, y), ForeignHue, FamiliarHue);
        Grid<float> share = Resample.Resize(new Grid<float>(width, height, Share), window.Width, window.Height);
        var band = new Grid<bool>(window.Width, window.Height, (x, y) => inward[x, y] > 0 && inward[x, y] <= share[x, y] * deepest);
        return new Mask(region.Width, region.Height, band, window.X, window.Y);
    }

    /// <summary>At each place, the mean over the nearest stretch of the three pixels on one side of the seam.</summary>
    private static Grid<float> AlongRim(Grid<float> values, Grid<float> toOtherSide, float sigma)
    {
        Grid<float> rim = toOtherSide.Map(distance => distance is > 0 and <= 3 ? 1f : 0), counts = Filters.Gaussian(rim, sigma);
        Grid<float> sums = Filters.Gaussian(new(rim.Width, rim.Height, (x, y) => rim[x, y] * values[x, y]), sigma);
        return new(rim.Width, rim.Height, (x, y) => sums[x, y] / (counts[x, y] + 1e-6f));
    }
}
