using System.Numerics;
using System.Runtime.CompilerServices;
using Completion.Algorithms.Finders.Networks;

namespace Completion.Algorithms.Finders.Dust;

/// <summary>
/// A small U-Net (Ronneberger, Fischer, Brox 2015) that gives the log odds of light and of dark damage at each pixel. Unlike the
/// paper's, it shrinks by strides, adds its skip connections, and works from half size down, answering for 2×2 pixels at once.
/// tools/dust trains it. An instance keeps the maps for one size of tile, and serves one thread.
/// </summary>
internal sealed class DamageNetwork(int width, int height)
{
    /// <summary>A tile's sides are multiples of this, by which the coarsest map is smaller.</summary>
    public const int Multiple = 16;

    public const int LeastWidth = Convolution.LeastWidth * Multiple;

    /// <summary>Three colours, and the detail of each.</summary>
    private const int Features = 6;

    /// <summary>As in training: detail is what this blur removes, and it is compressed from this contrast up.</summary>
    private const float DetailSigma = 2, DetailKnee = 0.01f;

    private static readonly Network Trained =
        Network.Read(typeof(DamageNetwork).Assembly.GetManifestResourceStream("Damage.network")!);

    private readonly List<FeatureMap> maps = Trained.Allocate(new FeatureMap(width, height, Features));

    public int Width => width;

    public int Height => height;

    /// <summary>The log odds of light and of dark damage in a tile of the size that this instance was made for.</summary>
    public Raster Run(Raster tile)
    {
        Raster rgb = Colors.Rgb(tile);
        for (int c = 0; c < rgb.Channels; c++)
        {
            SetInput(c, rgb[c], Blurred(rgb[c]));
        }

        Trained.Run(maps);
        return new Raster(Answers(firstChannel: 0), Answers(firstChannel: 4));
    }

    /// <summary>As in training, the plane is mirrored about its outermost pixels.</summary>
    private static Grid<float> Blurred(Grid<float> plane)
    {
        const int margin = (int)(3 * DetailSigma);
        Grid<float> padded = plane.Crop(plane.Frame.Grow(margin));
        var (right, bottom) = (margin + plane.Width - 1, margin + plane.Height - 1);
        for (int step = 1; step <= margin; step++)
        {
            padded.Row(margin + step).CopyTo(padded.Row(margin - step));
            padded.Row(bottom - step).CopyTo(padded.Row(bottom + step));
        }

        for (int y = 0; y < padded.Height; y++)
        {
            for (int step = 1; step <= margin; step++)
            {
                (padded[margin - step, y], padded[right + step, y]) = (padded[margin + step, y], padded[right - step, y]);
            }
        }

        return Filters.Gaussian(padded, DetailSigma).Crop(plane.Frame.Shift(margin, margin));
    }

    /// <summary>Four channels of the last map hold the answers for 2×2 pixels, row by row.</summary>
    [MethodImpl(Simd.Hot)]
    private Grid<float> Answers(int firstChannel)
    {
        var (answers, last) = (new Grid<float>(width, height), maps[^1]);
        for (int y = 0; y < height; y++)
        {
            Span<float> row = answers.Row(y), channels = last.From(0, y / 2)[(firstChannel + 2 * (y % 2))..];
            for (int x = 0; x < row.Length; x++)
            {
                row[x] = channels[x / 2 * last.Channels + x % 2];
            }
        }

        return answers;
    }

    [MethodImpl(Simd.Hot)]
    private void SetInput(int channel, Grid<float> plane, Grid<float> blurred)
    {
        for (int y = 0; y < plane.Height; y++)
        {
            Span<float> row = plane.Row(y), detail = blurred.Row(y), features = maps[0].From(0, y)[channel..];
            for (int x = 0; x < row.Length; x += Simd.Lanes)
            {
                Vector<float> difference = row.At(x) - detail.At(x);
                detail.Put(x, 2 * difference / Vector.SquareRoot(Vector.Abs(difference) + new Vector<float>(DetailKnee)));
            }

            for (int x = 0; x < row.Length; x++)
            {
                features[x * Features] = row[x] - 0.5f;
                features[x * Features + Features / 2] = detail[x];
            }
        }
    }
}
