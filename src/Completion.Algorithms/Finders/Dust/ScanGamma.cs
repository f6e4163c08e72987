using System.Numerics.Tensors;

namespace Completion.Algorithms.Finders.Dust;

/// <summary>
/// How a scan is shown to the network. A scanner's raw file is linear in light, and that of a negative is then nearly black, with
/// dust a few levels deep. Such a scan is given the gamma that brings its middle tone up to one that the network knows.
/// </summary>
internal sealed class ScanGamma
{
    /// <summary>A photo whose median luma is above this is shown as it is.</summary>
    private const float DarkestMedian = 0.16f;

    private const float LinearExponent = 1 / 2.2f;

    private const int SamplesAcross = 64;

    /// <summary>The ground of a holder or of a night sky is no part of the exposure.</summary>
    private const float Black = 0.002f;

    private readonly float exponent = 1;

    public ScanGamma(Image image)
    {
        // Raw scans have 16 bits. A dark photo of 8 is a dark scene, whose shadows hold little but noise.
        float[] tones = image.Depth == 8 ? [] : [.. Sampling.Lattice(image, SamplesAcross, Colors.Luma).Where(tone => tone > Black)];
        if (tones.Length > 0 && tones.Median() is < DarkestMedian and var median)
        {
            exponent = Math.Max(LinearExponent, MathF.Log(DarkestMedian) / MathF.Log(median));
        }
    }

    public Raster Apply(Raster pixels)
    {
        foreach (Grid<float> plane in exponent == 1 ? [] : pixels.Planes)
        {
            TensorPrimitives.Pow(plane.Values, exponent, plane.Values);
        }

        return pixels;
    }
}
