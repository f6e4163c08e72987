using System.Collections.Concurrent;

namespace Completion.Algorithms.Finders.Dust;

/// <summary>Finds damage by its looks: runs the <see cref="DamageNetwork"/> over a photo in overlapping tiles.</summary>
internal static class VisibleDamage
{
    /// <summary>The most pixels that a tile answers for, each way. Its maps then take about 70 MB.</summary>
    private const int CoreSide = 512;

    /// <summary>The pixels around those that the network sees as well. It was trained on crops of four times this.</summary>
    private const int Context = 48;

    /// <summary>The log odds at which a find ends. They are below even, since a repair spreads whatever rim of a speck is left.</summary>
    private const float Rim = -1.25f;

    /// <summary>The light and the dark finds, however unsure, among the pixels of <paramref name="region"/> or else of the photo.</summary>
    public static (List<Blemish> Light, List<Blemish> Dark) Search(Image image, Mask? region, Action<double>? progress = null)
    {
        Rect window = region?.Bounds ?? image.Frame;
        if (window.IsEmpty)
        {
            return ([], []);
        }

        var (light, dark) = (new LogOdds(window, Rim), new LogOdds(window, Rim));
        int width = Math.Max(EvenSide(window.Width), DamageNetwork.LeastWidth - 2 * Context);
        int height = EvenSide(window.Height);
        Rect[] cores = [.. Tiles.Over(window, width, height)];
        var idle = new ConcurrentStack<Looks>();
        var gamma = new ScanGamma(image);
        int done = 0;
        Cores.For(cores.Length, i =>
        {
            Rect core = cores[i];
            Grid<bool>? wanted = region?.Read(core);
            if (wanted is null || wanted.Values.Contains(true))
            {
                Rect tile = new Rect(core.X, core.Y, width, height).Grow(Context);
                Looks looks = idle.TryPop(out Looks? spare) ? spare : new(tile, window, image.Frame);
                Raster answers = looks.At(gamma.Apply(ReadMirrored(image, tile)));
                for (int y = 0; y < core.Height; y++)
                {
                    light.Write(core.X, core.Y + y, answers[0].Row(Context + y).Slice(Context, core.Width));
                    dark.Write(core.X, core.Y + y, answers[1].Row(Context + y).Slice(Context, core.Width));
                }

                idle.Push(looks);
            }

            progress?.Invoke(Interlocked.Increment(ref done) / (double)cores.Length);
        });
        light.ClearBorders(image.Frame);
        dark.ClearBorders(image.Frame);
        return (light.TakeFinds(region), dark.TakeFinds(region));
    }

    /// <summary>The side of the fewest equal tiles that cover a length.</summary>
    private static int EvenSide(int length)
    {
        int count = (length + CoreSide - 1) / CoreSide;
        return Simd.RoundUp((length + count - 1) / count, DamageNetwork.Multiple);
    }

    /// <summary>Beyond the frame the photo is mirrored: repeating its last pixel would draw grain out into scratches.</summary>
    private static Raster ReadMirrored(Image image, Rect window)
    {
        Rect seen = window.Intersect(image.Frame);
        return seen == window ? image.Read(seen) : image.Read(seen).Map(plane => plane.Mirrored(window.Shift(-seen.X, -seen.Y)));
    }
}
