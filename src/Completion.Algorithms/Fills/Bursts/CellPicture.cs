using System.Numerics;
using System.Runtime.CompilerServices;

namespace Completion.Algorithms.Fills.Bursts;

/// <summary>
/// The photo or a shot, made ready for comparing. A <i>cell</i> is 2×2 samples of the registration's grid. It has a colour, and the
/// range of the colours around it, which a slight misfit does not leave (Birchfield, Tomasi 1998).
/// </summary>
internal sealed class CellPicture
{
    /// <summary>In samples. It evens out noise, and the softness that warping leaves.</summary>
    private const float Blur = 0.8f;

    /// <summary>Light is fitted on blocks of this many cells a side, and blurred by this many blocks.</summary>
    private const int LightBlock = 8, LightBlur = 2;

    /// <summary>A gain acts on the colour plus this, so that it is also an offset in the dark.</summary>
    private static readonly Vector4 Flare = new(0.15f);

    /// <summary>In each round of fitting the light, a cell that misses by this much shows something else.</summary>
    private static readonly float[] Outliers = [0.08f, 0.04f];

    private readonly Grid<Vector4> least, most;

    /// <param name="pixels">The samples.</param>
    /// <param name="covered">Which of them it shows.</param>
    /// <param name="photo">Whose light it should take on, if it is a shot.</param>
    public CellPicture(Raster pixels, Grid<bool> covered, CellPicture? photo = null)
    {
        Covered = covered.Halve(least: 4);
        Color = new(Covered.Width, Covered.Height);
        (least, most) = (Color.Copy(), Color.Copy());
        Raster blurred = Colors.Rgb(pixels.Map(plane => Filters.Gaussian(plane, Blur)));
        Cores.Rows(Color.Height, Color.Width, y => Summarize(blurred, y));
        if (photo is not null)
        {
            Relight(photo);
        }
    }

    public Grid<bool> Covered { get; }

    /// <summary>Red, green and blue.</summary>
    public Grid<Vector4> Color { get; }

    /// <summary>The length of a difference. A step of grey keeps its size, and hue counts more, since light changes it less.</summary>
    [MethodImpl(Simd.Inline)]
    public static float Size(Vector4 difference)
    {
        const float HueWeight = 3;
        float grey = Vector4.Sum(difference) / 3, squares = difference.LengthSquared() / 3;
        return MathF.Sqrt(float.MaxNative(0, grey * grey + HueWeight * (squares - grey * grey)));
    }

    /// <summary>How far a colour lies outside the range at a cell.</summary>
    [MethodImpl(Simd.Inline)]
    public float Excess(Vector4 color, int cell) => Size(color - Vector4.ClampNative(color, least.Values[cell], most.Values[cell]));

    /// <summary>The size of the range at a cell, which is large on a sharp edge.</summary>
    public float Spread(int x, int y) => Size(most[x, y] - least[x, y]);

    [MethodImpl(Simd.Hot)]
    private void Summarize(Raster samples, int y)
    {
        var (red, green, blue, width) = (samples[0].Values, samples[1].Values, samples[2].Values, samples.Width);
        var (lows, highs, sums) = (new Vector4[width], new Vector4[width], new Vector4[width]);
        for (int row = -1; row <= 2; row++)
        {
            for (int x = 0, i = Math.Clamp(2 * y + row, 0, samples.Height - 1) * width; x < width; x++, i++)
            {
                var color = new Vector4(red[i], green[i], blue[i], 0);
                lows[x] = row < 0 ? color : Vector4.MinNative(lows[x], color);
                highs[x] = row < 0 ? color : Vector4.MaxNative(highs[x], color);
                sums[x] += row is 0 or 1 ? color : default;
            }
        }

        for (int x = 0; x < Color.Width; x++)
        {
            int before = Math.Max(2 * x - 1, 0), left = 2 * x, right = Math.Min(left + 1, width - 1), after = Math.Min(left + 2, width - 1);
            Color[x, y] = (sums[left] + sums[right]) / 4;
            least[x, y] = Vector4.MinNative(Vector4.MinNative(lows[before], lows[left]), Vector4.MinNative(lows[right], lows[after]));
            most[x, y] = Vector4.MaxNative(Vector4.MaxNative(highs[before], highs[left]), Vector4.MaxNative(highs[right], highs[after]));
        }
    }

    /// <summary>Takes out vignetting and the shade of clouds: a smooth gain, fitted where the two then nearly agree.</summary>
    [MethodImpl(Simd.Hot)]
    private void Relight(CellPicture photo)
    {
        var gains = new Grid<Vector4>((Color.Width + LightBlock - 1) / LightBlock, (Color.Height + LightBlock - 1) / LightBlock);
        foreach (float outlier in Outliers)
        {
            // The fourth component sums the weights.
            var sums = new Grid<Vector4>(gains.Width, gains.Height);
            for (int y = 0; y < Color.Height; y++)
            {
                for (int x = 0; x < Color.Width; x++)
                {
                    Vector4 own = Color[x, y] + Flare, difference = photo.Color[x, y] - Color[x, y];
                    float miss = Size(difference - gains[x / LightBlock, y / LightBlock] * own) / outlier;
                    float near = Covered[x, y] ? float.MaxNative(0, 1 - miss * miss) : 0;
                    sums[x / LightBlock, y / LightBlock] += near > 0 ? near * near * ((difference / own) with { W = 1 }) : default;
                }
            }

            var smooth = new Raster(Enumerable.Range(0, 4).Select(c => Filters.Gaussian(sums.Map(sum => sum[c]), LightBlur)));
            gains = new(gains.Width, gains.Height, (x, y) =>
                new Vector4(smooth[0][x, y], smooth[1][x, y], smooth[2][x, y], 0) / (smooth[3][x, y] + 1));
        }

        for (int y = 0; y < Color.Height; y++)
        {
            for (int x = 0; x < Color.Width; x++)
            {
                Vector4 change = gains.Bilinear(new Vector2(x + 0.5f, y + 0.5f) / LightBlock) * (Color[x, y] + Flare);
                (Color[x, y], least[x, y], most[x, y]) = (Color[x, y] + change, least[x, y] + change, most[x, y] + change);
            }
        }
    }
}
