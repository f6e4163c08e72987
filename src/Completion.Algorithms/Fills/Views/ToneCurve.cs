using System.Runtime.CompilerServices;

namespace Completion.Algorithms.Fills.Views;

/// <summary>
/// Maps one channel of a shot to the photo's: a gain and a bias, plus a bend for the camera's own curve and for clipped highlights.
/// Both are fitted to the values' distributions, not by regression, which a slight misfit would flatten.
/// </summary>
internal sealed class ToneCurve
{
    private const int Reweightings = 3, Segments = 12, Levels = 2048;

    /// <summary>Where the values vary less than this, they say little of contrast, and the gain is the ratio of the means.</summary>
    private const double FlatVariance = 0.02 * 0.02;

    /// <summary>A pair that differs by the first after the fit counts half, and by the second not at all: it shows two things.</summary>
    private const float Outlier = 0.04f, Unrelated = 0.2f;

    /// <summary>A knot bends half way with this many pairs near it.</summary>
    private const float HalfTrust = 10;

    private readonly float[] knots = new float[Segments + 1];

    /// <summary>Fits the pairs (<paramref name="given"/>, <paramref name="wanted"/>).</summary>
    [MethodImpl(Simd.Hot)]
    public ToneCurve(ReadOnlySpan<float> given, ReadOnlySpan<float> wanted)
    {
        var (gain, bias) = FitLine(given, wanted);
        var (from, to, count) = (new float[given.Length], new float[given.Length], 0);
        for (int i = 0; i < given.Length; i++)
        {
            (from[count], to[count]) = (given[i], wanted[i]);
            count += Math.Abs(gain * given[i] + bias - wanted[i]) < Unrelated ? 1 : 0;
        }

        Sort(from.AsSpan(..count));
        Sort(to.AsSpan(..count));
        var (bends, totals) = (new float[knots.Length], new float[knots.Length]);
        for (int i = 0; i < count; i++)
        {
            int knot = Math.Min((int)(from[i] * Segments), Segments - 1);
            float past = from[i] * Segments - knot, bend = to[i] - gain * from[i] - bias;
            (bends[knot], totals[knot]) = (bends[knot] + (1 - past) * bend, totals[knot] + 1 - past);
            (bends[knot + 1], totals[knot + 1]) = (bends[knot + 1] + past * bend, totals[knot + 1] + past);
        }

        for (int knot = 0; knot <= Segments; knot++)
        {
            knots[knot] = gain * knot / Segments + bias + bends[knot] / (totals[knot] + HalfTrust);
        }
    }

    [MethodImpl(Simd.Hot)]
    public void Apply(Span<float> values)
    {
        foreach (ref float value in values)
        {
            int segment = Math.Clamp(float.ConvertToIntegerNative<int>(value * Segments), 0, Segments - 1);
            value = knots[segment] + (value * Segments - segment) * (knots[segment + 1] - knots[segment]);
        }
    }

    /// <summary>A counting sort, which rounds each value to one of the levels from 0 to 1.</summary>
    [MethodImpl(Simd.Hot)]
    private static void Sort(Span<float> values)
    {
        var counts = new int[Levels + 1];
        foreach (float value in values)
        {
            counts[Math.Clamp((int)(value * Levels + 0.5f), 0, Levels)]++;
        }

        for (int level = 0, start = 0; level <= Levels; start += counts[level++])
        {
            values.Slice(start, counts[level]).Fill((float)level / Levels);
        }
    }

    /// <summary>Matches the mean and the variance.</summary>
    [MethodImpl(Simd.Hot)]
    private static (float Gain, float Bias) FitLine(ReadOnlySpan<float> given, ReadOnlySpan<float> wanted)
    {
        double gain = 1, bias = 0;
        for (int round = 0; round < Reweightings && given.Length > 0; round++)
        {
            double count = 0, sumWanted = 0, sumGiven = 0, squaresWanted = 0, squaresGiven = 0;
            for (int i = 0; i < wanted.Length; i++)
            {
                double miss = round == 0 ? 0 : (gain * given[i] + bias - wanted[i]) / Outlier, weight = 1 / (1 + miss * miss);
                count += weight;
                sumWanted += weight * wanted[i];
                sumGiven += weight * given[i];
                squaresWanted += weight * wanted[i] * wanted[i];
                squaresGiven += weight * given[i] * given[i];
            }

            double meanWanted = sumWanted / count, meanGiven = sumGiven / count, ratio = (meanWanted + 0.01) / (meanGiven + 0.01);
            gain = Math.Sqrt((squaresWanted / count - meanWanted * meanWanted + FlatVariance * ratio * ratio)
                / (squaresGiven / count - meanGiven * meanGiven + FlatVariance));
            bias = meanWanted - gain * meanGiven;
        }

        return ((float)gain, (float)bias);
    }
}
