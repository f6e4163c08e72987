using System.Runtime.CompilerServices;
using Completion.Algorithms.Imaging;

namespace Completion.Algorithms.Views;

/// <summary>A gain and a bias for each channel, which give a shot the photo's exposure and white balance.</summary>
internal sealed record Exposure((float Gain, float Bias)[] Channels)
{
    private const int Reweightings = 3;

    /// <summary>Where the band varies less than this, it says little of contrast, and the gain is the ratio of the means.</summary>
    private const double FlatVariance = 0.02 * 0.02;

    /// <summary>A block that differs by this much after the fit counts half: it may show something else.</summary>
    private const float Outlier = 0.04f;

    /// <summary>Matches the mean and variance of 4×4 blocks, which do not depend on sharpness or on a slight misfit.</summary>
    public static Exposure Fit(Raster photo, Raster shot, Grid<bool> shared)
    {
        static Grid<float> Blocks(Grid<float> plane) => HalfSize.Halve(HalfSize.Halve(plane));
        float[] whole = Blocks(shared.ToFloats()).Values;
        return new([.. photo.Planes.Zip(shot.Planes, (wanted, given) => FitChannel(Blocks(wanted).Values, Blocks(given).Values, whole))]);
    }

    /// <summary>Changes the pixels in place, and returns them.</summary>
    public Raster Apply(Raster shot)
    {
        foreach (var (plane, (gain, bias)) in shot.Planes.Zip(Channels))
        {
            Simd.Stretch(plane.Values, gain, bias);
        }

        return shot;
    }

    [MethodImpl(Simd.Hot)]
    private static (float Gain, float Bias) FitChannel(float[] wanted, float[] given, float[] whole)
    {
        double gain = 1, bias = 0;
        for (int round = 0; round < Reweightings; round++)
        {
            double count = 0, sumWanted = 0, sumGiven = 0, squaresWanted = 0, squaresGiven = 0;
            for (int i = 0; i < wanted.Length; i++)
            {
                double miss = round == 0 ? 0 : (gain * given[i] + bias - wanted[i]) / Outlier;
                double weight = whole[i] < 1 ? 0 : 1 / (1 + miss * miss);
                (count, sumWanted, sumGiven) = (count + weight, sumWanted + weight * wanted[i], sumGiven + weight * given[i]);
                squaresWanted += weight * wanted[i] * wanted[i];
                squaresGiven += weight * given[i] * given[i];
            }

            if (count == 0)
            {
                break;
            }

            double meanWanted = sumWanted / count, meanGiven = sumGiven / count, ratio = (meanWanted + 0.01) / (meanGiven + 0.01);
            gain = Math.Sqrt((squaresWanted / count - meanWanted * meanWanted + FlatVariance * ratio * ratio)
                / (squaresGiven / count - meanGiven * meanGiven + FlatVariance));
            bias = meanWanted - gain * meanGiven;
        }

        return ((float)gain, (float)bias);
    }
}
