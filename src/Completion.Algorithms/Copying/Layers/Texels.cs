using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Completion.Algorithms.Imaging;
using static Completion.Algorithms.Simd;

namespace Completion.Algorithms.Copying.Layers;

/// <summary>Turns pixels into texels, and texels into those of half the size. The texture lanes follow Newson et al. (2017).</summary>
internal static class Texels
{
    /// <summary>The share of a coarser texel's grain that comes from the finer scales, and not from its own relief.</summary>
    private const float Inherited = 0.7f;

    /// <summary>The root makes faint grain count beside strong edges.</summary>
    private static readonly byte[] Steepness = [.. Enumerable.Range(0, 256).Select(step => (byte)(16 * Math.Sqrt(step)))];

    public static Grid<ulong> From(Raster pixels, Grid<bool> unknown)
    {
        var texels = new Grid<ulong>(pixels.Width, pixels.Height);
        Raster rgb = Colors.Rgb(pixels);
        Grid<float>? alpha = pixels.HasAlpha ? pixels.Planes[^1] : null;
        Cores.Rows(texels.Height, texels.Width, y => Encode(rgb, alpha, unknown, y, texels.Row(y)));
        AddTexture(texels, inherited: 0);
        return texels;
    }

    /// <summary>Each texel is the mean of four, and is unknown unless two of them are known.</summary>
    public static Grid<ulong> Halve(Grid<ulong> fine)
    {
        var coarse = new Grid<ulong>((fine.Width + 1) / 2, (fine.Height + 1) / 2);
        Cores.Rows(coarse.Height, fine.Width, y => Halve(fine.Row(2 * y), fine.Row(Math.Min(2 * y + 1, fine.Height - 1)), coarse.Row(y)));
        AddTexture(coarse, Inherited);
        return coarse;
    }

    /// <summary>Marks each block of four that holds at least <paramref name="least"/> marks.</summary>
    [MethodImpl(Hot)]
    public static Grid<bool> Halve(Grid<bool> fine, int least)
    {
        var coarse = new Grid<bool>((fine.Width + 1) / 2, (fine.Height + 1) / 2);
        for (int y = 0; y < coarse.Height; y++)
        {
            ReadOnlySpan<bool> upper = fine.Row(2 * y), lower = fine.Row(Math.Min(2 * y + 1, fine.Height - 1));
            for (int x = 0; x < coarse.Width; x++)
            {
                int left = 2 * x, right = Math.Min(left + 1, upper.Length - 1);
                coarse[x, y] = (upper[left] ? 1 : 0) + (upper[right] ? 1 : 0) + (lower[left] ? 1 : 0) + (lower[right] ? 1 : 0) >= least;
            }
        }

        return coarse;
    }

    [MethodImpl(Hot)]
    private static void Encode(Raster rgb, Grid<float>? alpha, Grid<bool> unknown, int y, Span<ulong> texels)
    {
        ReadOnlySpan<float> red = rgb[0].Row(y), green = rgb[1].Row(y), blue = rgb[2].Row(y);
        for (int x = 0; x < texels.Length; x++)
        {
            texels[x] = unknown[x, y] ? Texel.Unknown : Texel.FromColor(red[x], green[x], blue[x], alpha is null ? 1 : alpha[x, y]);
        }
    }

    [MethodImpl(Hot)]
    private static void Halve(ReadOnlySpan<ulong> upper, ReadOnlySpan<ulong> lower, Span<ulong> coarse)
    {
        for (int x = 0; x < coarse.Length; x++)
        {
            int left = 2 * x, right = Math.Min(left + 1, upper.Length - 1);
            TexelMean mean = default;
            mean.Add(upper[left]);
            mean.Add(upper[right]);
            mean.Add(lower[left]);
            mean.Add(lower[right]);
            coarse[x] = mean.Weight >= 2 ? mean.Value : Texel.Unknown;
        }
    }

    private static void AddTexture(Grid<ulong> texels, float inherited)
    {
        var slopes = new Grid<uint>(texels.Width + 2, texels.Height + 2);
        Cores.Rows(texels.Height, texels.Width, y => MeasureSlopes(texels, y, slopes.Row(y + 1)[1..]));
        Cores.Rows(texels.Height, texels.Width, y => AverageSlopes(slopes, y, inherited, texels.Row(y)));
    }

    /// <summary>Packs the steepness across (12 bits), down (12 bits) and a count of 1, so that plain sums average all three.</summary>
    [MethodImpl(Hot)]
    private static void MeasureSlopes(Grid<ulong> texels, int y, Span<uint> slopes)
    {
        ReadOnlySpan<ulong> row = texels.Row(y), below = texels.Row(Math.Min(y + 1, texels.Height - 1));
        ReadOnlySpan<byte> steepness = Steepness;
        for (int x = 0; x + 1 < row.Length && y + 1 < texels.Height; x++)
        {
            if (row[x] != Texel.Unknown && row[x + 1] != Texel.Unknown && below[x] != Texel.Unknown)
            {
                int luma = Texel.Luma(row[x]);
                uint across = steepness[Math.Abs(Texel.Luma(row[x + 1]) - luma)], down = steepness[Math.Abs(Texel.Luma(below[x]) - luma)];
                slopes[x] = across | down << 12 | 1 << 24;
            }
        }
    }

    [MethodImpl(Hot)]
    private static void AverageSlopes(Grid<uint> slopes, int y, float inherited, Span<ulong> row)
    {
        ReadOnlySpan<uint> above = slopes.Row(y), level = slopes.Row(y + 1), below = slopes.Row(y + 2);
        var kept = Vector128.Create(inherited, inherited, 0, 0);
        uint left = 0, middle = above[1] + level[1] + below[1];
        for (int x = 0; x < row.Length; x++)
        {
            uint right = above[x + 2] + level[x + 2] + below[x + 2], sum = left + middle + right;
            (left, middle) = (middle, right);
            if (row[x] != Texel.Unknown && sum != 0)
            {
                Vector128<int> sums = Vector128.Create(sum & 0xFFF | (ulong)(sum >> 12 & 0xFFF) << 32).AsInt32();
                Vector128<float> relief = Vector128.ConvertToSingle(sums) / (int)(sum >> 24);
                row[x] = row[x] & Texel.ColorBits | Texel.Pack(default, relief + kept * (Texel.Texture(row[x]) - relief));
            }
        }
    }
}
