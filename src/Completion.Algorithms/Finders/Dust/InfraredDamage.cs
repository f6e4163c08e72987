using System.Runtime.CompilerServices;

namespace Completion.Algorithms.Finders.Dust;

/// <summary>What an infrared plane shows: the finds, however unsure, and the pixels that it says nothing about.</summary>
internal sealed record InfraredShadows(List<Blemish> Finds, Mask Opaque);

/// <summary>
/// Finds damage as shadows in a scan's infrared plane. The dyes of colour film pass infrared but for a faint ghost of the red
/// channel, which is fitted and taken off. What is then darker than its block, by more than the block's noise explains, is damage.
/// Silver stops infrared as dust does, so a block that is dark or uneven is not judged, nor a film whose ghost is strong.
/// The holder stops it too, and is known by running along the frame or across the whole scan.
/// </summary>
internal static class InfraredDamage
{
    /// <summary>In pixels: so large that its median is clear film beside any speck.</summary>
    private const int BlockSide = 96;

    /// <summary>A block's level and noise are taken from one pixel in so many.</summary>
    private const int SampleStep = 13;

    /// <summary>The ghost is fitted to about this many rows, and as many columns.</summary>
    private const int SamplesAcross = 160;

    /// <summary>Over a narrower range of red, the ghost's slope would be mostly noise.</summary>
    private const float LeastRedRange = 0.1f;

    /// <summary>The share of the light that the picture may take, from its lightest red to its darkest. Silver takes nearly all.</summary>
    private const float StrongestGhost = 0.5f;

    /// <summary>A block is opaque below this share of clear film's light, or if its noise is above this share of its own.</summary>
    private const float LeastLight = 0.5f, MostNoise = 0.05f;

    /// <summary>The odds are even for a shadow of so many standard deviations, or of this share of the light if that is more.</summary>
    private const float EvenDeviations = 4.5f, EvenShadow = 0.07f;

    /// <summary>The log odds of a shadow twice as deep.</summary>
    private const float Steepness = 5;

    /// <summary>The standard deviation of Gaussian noise, over its median absolute deviation.</summary>
    private const float DeviationPerMedian = 1.4826f;

    /// <summary>Film is this much lighter at most in one block than over the scan. What is lighter still is a hole in it.</summary>
    private const float MostUnevenness = 1.15f;

    /// <summary>The ghost is fitted where the light is over this share of the upper decile's, which leaves out the holder.</summary>
    private const float LeastFilmLight = 0.25f;

    /// <summary>A shadow is the holder's if so many of its pixels lie at the edge of what was judged.</summary>
    private const int HolderContact = 64;

    /// <summary>So is one that spans this share of the scan and is wider than any scratch, in pixels.</summary>
    private const float HolderSpan = 0.8f;
    private const int WidestScratch = 10;

    /// <summary>Null if the plane is of no use anywhere.</summary>
    public static InfraredShadows? Search(Image image, Image infrared)
    {
        if (FitGhost(image, infrared) is not var (clear, slope))
        {
            return null;
        }

        var logOdds = new LogOdds(image.Frame);
        Rect[] blocks = [.. Tiles.Over(image.Frame, BlockSide, BlockSide)];
        bool[] isJudged = Cores.Map(blocks, block =>
        {
            // A block that the frame cuts short takes its level from a whole one.
            Rect whole = new Rect(block.Right - BlockSide, block.Bottom - BlockSide, BlockSide, BlockSide).Intersect(image.Frame);
            Grid<float> light = infrared.Read(whole)[0];
            Simd.AddScaled(light.Values, image.Read(whole)[0].Values, -slope);
            return Judge(light, whole, block, clear, logOdds);
        });
        var opaque = new Mask(image.Width, image.Height, blocks.Where((_, i) => !isJudged[i]));
        return opaque.IsFull ? null : new InfraredShadows(logOdds.TakeFinds(null).FindAll(shadow => !IsHolder(shadow, opaque)), opaque);
    }

    private static bool IsHolder(Blemish shadow, Mask opaque)
    {
        Rect inner = opaque.Frame.Grow(-1);
        bool IsAtEdge(int x, int y) =>
            !inner.Contains(x, y) || opaque[x - 1, y] || opaque[x + 1, y] || opaque[x, y - 1] || opaque[x, y + 1];
        bool spans = shadow.Bounds.Width > HolderSpan * opaque.Width || shadow.Bounds.Height > HolderSpan * opaque.Height;
        return shadow.Pixels.Count(pixel => IsAtEdge(pixel.X, pixel.Y)) >= HolderContact || (spans && shadow.IsWiderThan(WidestScratch));
    }

    /// <summary>Fits infrared = clear + slope · red by medians. Null if the plane is blank, or a copy of the picture.</summary>
    private static (float Clear, float Slope)? FitGhost(Image image, Image infrared)
    {
        static IEnumerable<float> Sample(Image photo) => Sampling.Lattice(photo, SamplesAcross, pixels => pixels[0]);
        List<(float Red, float Light)> samples = [.. Sample(image).Zip(Sample(infrared))];
        bool isBlank = samples.TrueForAll(sample => sample.Light == samples[0].Light);
        float leastLight = LeastFilmLight * samples.Select(sample => sample.Light).Quantile(0.9);
        samples.RemoveAll(sample => sample.Light < leastLight);
        if (isBlank)
        {
            return null;
        }

        // Tukey's resistant line, through the medians of the darkest and of the lightest third.
        samples.Sort();
        static (float Red, float Light) Middle(List<(float Red, float Light)> third) =>
            (third.Select(sample => sample.Red).Median(), third.Select(sample => sample.Light).Median());
        int count = (samples.Count + 2) / 3;
        var (dark, bright) = (Middle(samples[..count]), Middle(samples[^count..]));
        float slope = (bright.Light - dark.Light) / Math.Max(bright.Red - dark.Red, LeastRedRange);
        float clear = samples.Select(sample => sample.Light - slope * sample.Red).Median();
        return Math.Abs(slope) < StrongestGhost * Math.Max(clear, clear + slope) ? (clear, slope) : null;
    }

    [MethodImpl(Simd.Hot)]
    private static bool Judge(Grid<float> light, Rect window, Rect block, float clear, LogOdds logOdds)
    {
        float[] some = [.. light.Values.Where((_, i) => i % SampleStep == 0)];
        float level = some.Median();
        float noise = DeviationPerMedian * some.Select(value => Math.Abs(value - level)).Median();
        if (level <= LeastLight * clear || level > MostUnevenness * clear || noise > MostNoise * level)
        {
            return false;
        }

        float even = Math.Max(EvenDeviations * noise, EvenShadow * level);
        for (int y = block.Y; y < block.Bottom; y++)
        {
            // steepness · ((level − light) / even − 1)
            Span<float> row = light.Row(y - window.Y).Slice(block.X - window.X, block.Width);
            Simd.Stretch(row, gain: -Steepness / even, bias: Steepness * (level / even - 1));
            logOdds.Write(block.X, y, row);
        }

        return true;
    }
}
