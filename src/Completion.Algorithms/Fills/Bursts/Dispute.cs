using System.Numerics;
using System.Runtime.CompilerServices;

namespace Completion.Algorithms.Fills.Bursts;

/// <summary>Where two sources differ, and what a seam between them would cost.</summary>
internal sealed class Dispute
{
    /// <summary>Colours begin to differ past the first, and are distinct by the second more in black, and by the third in white.</summary>
    private const float Noise = 0.01f, DistinctInDark = 0.048f, DistinctInLight = 0.112f;

    /// <summary>A seam counts this many cells above and below it, so that a belt in the colour of the wall is no place to cut.</summary>
    private const int Reach = 3;

    /// <summary>In cells: the blur that keeps a seam clear of a difference. In blocks of 4×4: the one that measures its bulk.</summary>
    private const float Margin = 0.8f, BulkBlur = 2;

    /// <summary>This share of a seam's cost grows with the difference, and the rest with its square, so that noise costs little.</summary>
    private const float LinearShare = 0.3f;

    /// <param name="first">One source.</param>
    /// <param name="second">The other.</param>
    /// <param name="bulkWeight">
    /// How much more a seam costs amid a large difference. What a cut gains grows with an area, so large people need this to stay whole.
    /// </param>
    public Dispute(CellPicture first, CellPicture second, float bulkWeight)
    {
        Difference = Differ(first, second);
        Seam = SeamCosts(Difference, bulkWeight);
    }

    /// <summary>From 0 where the two show the same, or one shows nothing, to 1 where they show different things.</summary>
    public Grid<float> Difference { get; }

    /// <summary>How plainly a seam would show: 0 for not at all, and 1 or more through a person.</summary>
    public Grid<float> Seam { get; }

    [MethodImpl(Simd.Hot)]
    private static Grid<float> Differ(CellPicture first, CellPicture second)
    {
        var difference = new Grid<float>(first.Color.Width, first.Color.Height);
        for (int i = 0; i < difference.Values.Length; i++)
        {
            if (first.Covered.Values[i] && second.Covered.Values[i])
            {
                Vector4 a = first.Color.Values[i], b = second.Color.Values[i];
                float excess = float.MaxNative(first.Excess(b, i), second.Excess(a, i));
                float distinct = float.Lerp(DistinctInDark, DistinctInLight, Vector4.Sum(a + b) / 6);
                difference.Values[i] = Interpolation.Ramp(excess, Noise, Noise + distinct);
            }
        }

        return difference;
    }

    [MethodImpl(Simd.Hot)]
    private static Grid<float> SeamCosts(Grid<float> difference, float bulkWeight)
    {
        var greatest = new Grid<float>(difference.Width, difference.Height);
        for (int y = 0; y < difference.Height; y++)
        {
            for (int row = Math.Max(0, y - Reach); row <= Math.Min(difference.Height - 1, y + Reach); row++)
            {
                Simd.KeepGreater(greatest.Row(y), difference.Row(row));
            }
        }

        Grid<float> costs = Filters.Gaussian(greatest, Margin);
        Grid<float> bulk = Filters.Gaussian(HalfSize.Halve(HalfSize.Halve(difference)), BulkBlur);
        for (int y = 0; y < costs.Height; y++)
        {
            for (int x = 0; x < costs.Width; x++)
            {
                costs[x, y] *= (LinearShare + (1 - LinearShare) * costs[x, y]) * (1 + bulkWeight * bulk[x / 4, y / 4]);
            }
        }

        return costs;
    }
}
