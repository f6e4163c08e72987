using System.Numerics;
using System.Runtime.CompilerServices;
using Completion.Algorithms.Imaging;
using static Completion.Algorithms.Simd;

namespace Completion.Algorithms.Scenes;

/// <summary>
/// The spatial envelope of a scene (Oliva, Torralba 2001): the mean response of a Gabor bank in each cell of a grid, on the
/// log of a grey picture that has been whitened and divided by its local contrast. The filters wrap around the frame.
/// </summary>
internal static class Gist
{
    public const int Side = 128, CellsAcross = 4, Cells = CellsAcross * CellsAcross, Scales = 4, Orientations = 8, Filters = Scales * Orientations;

    private const int CellSide = Side / CellsAcross;

    private static readonly Fourier Transform = new(Side);
    private static readonly float[][] Bank = [.. Enumerable.Range(0, Filters).Select(i => Gabor(i / Orientations, i % Orientations))];

    /// <summary>Cycles a pixel at which a scale's filters peak.</summary>
    public static double CentreFrequency(int scale) => 0.3 / Math.Pow(1.85, scale);

    /// <summary>A row for each cell, and in it the orientations of each scale, finest first.</summary>
    public static Grid<float> Describe(Grid<float> grey)
    {
        float[] real = Whiten(grey).Values, imaginary = new float[real.Length], re = new float[real.Length], im = new float[real.Length];
        Transform.Forward(real, imaginary);
        var energy = new Grid<float>(Filters, Cells);
        for (int filter = 0; filter < Filters; filter++)
        {
            Multiply(real, Bank[filter], re);
            Multiply(imaginary, Bank[filter], im);
            Transform.Backward(re, im);
            for (int cell = 0; cell < Cells; cell++)
            {
                energy[filter, cell] = SumOfMagnitudes(re, im, cell) / (CellSide * CellSide * Side * Side);
            }
        }

        return energy;
    }

    private static Grid<float> Whiten(Grid<float> grey)
    {
        // The blur that halves four cycles a picture.
        const float Sigma = 6;
        Grid<float> detail = grey.Map(value => MathF.Log(1 + 255 * Math.Max(value, 0)));
        AddScaled(detail.Values, Imaging.Filters.Gaussian(detail, Sigma).Values, -1);
        Grid<float> variance = Imaging.Filters.Gaussian(detail.Map(value => value * value), Sigma);
        return new Grid<float>(Side, Side, (x, y) => detail[x, y] / (0.2f + MathF.Sqrt(variance[x, y])));
    }

    private static float[] Gabor(int scale, int orientation) => new Grid<float>(Side, Side, (column, row) =>
    {
        int across = Transform.Frequency(row), down = Transform.Frequency(column);
        double radial = double.Hypot(across, down) / Side / CentreFrequency(scale) - 1;
        double angular = Math.IEEERemainder(Math.Atan2(down, across) - Math.PI * orientation / Orientations, Math.Tau);
        double exponent = 3.5 * radial * radial + Math.Tau * angular * angular;
        return exponent > 20 ? 0 : (float)Math.Exp(-exponent);
    }).Values;

    [MethodImpl(Hot)]
    private static void Multiply(float[] a, float[] b, float[] product)
    {
        for (int i = 0; i < a.Length; i += Lanes)
        {
            product.Put(i, a.At(i) * b.At(i));
        }
    }

    [MethodImpl(Hot)]
    private static float SumOfMagnitudes(float[] re, float[] im, int cell)
    {
        Vector<float> sum = default;
        for (int y = 0; y < CellSide; y++)
        {
            for (int i = (cell / CellsAcross * CellSide + y) * Side + cell % CellsAcross * CellSide, end = i + CellSide; i < end; i += Lanes)
            {
                sum += Vector.SquareRoot(re.At(i) * re.At(i) + im.At(i) * im.At(i));
            }
        }

        return Vector.Sum(sum);
    }
}
