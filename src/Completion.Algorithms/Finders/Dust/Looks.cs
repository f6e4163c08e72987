using System.Numerics.Tensors;

namespace Completion.Algorithms.Finders.Dust;

/// <summary>
/// Averages two of the <see cref="DamageNetwork"/>'s looks at a tile, one of them upside down, if there is time. On a small photo that
/// one is enlarged, since its specks are finer than most that the network knows, and a collar or a petal is as small as a speck.
/// An instance serves one size of tile, and one thread.
/// </summary>
internal sealed class Looks
{
    /// <summary>The most pixels of a search that gets a second look, and of a photo that is small.</summary>
    private const int MostForSecondLook = 6_000_000, MostForZoom = 160_000;

    private const float Zoom = 1.5f;

    private readonly DamageNetwork first;
    private readonly DamageNetwork? second;

    /// <param name="tile">Any of the tiles.</param>
    /// <param name="searched">What they cover together.</param>
    /// <param name="frame">The photo's frame.</param>
    public Looks(Rect tile, Rect searched, Rect frame)
    {
        static int Enlarged(int side) => Simd.RoundUp((int)(Zoom * side), DamageNetwork.Multiple);
        first = new(tile.Width, tile.Height);
        second = frame.Area <= MostForZoom ? new(Enlarged(tile.Width), Enlarged(tile.Height))
            : searched.Area <= MostForSecondLook ? first : null;
    }

    /// <summary>The log odds of light and of dark damage. The tile's pixels are spoilt.</summary>
    public Raster At(Raster tile)
    {
        Raster answers = first.Run(tile);
        if (second is not null)
        {
            Raster others = Turned(second.Run(Sized(Turned(tile), second, Kernel.Lanczos)));
            foreach (var (mean, other) in answers.Planes.Zip(Sized(others, first, Kernel.Area).Planes))
            {
                TensorPrimitives.Lerp(mean.Values, other.Values, 0.5f, mean.Values);
            }
        }

        return answers;
    }

    private static Raster Sized(Raster planes, DamageNetwork network, Kernel kernel) =>
        planes.Width == network.Width ? planes : Resample.Resize(planes, network.Width, network.Height, kernel);

    /// <summary>Turns planes by half a circle, in place.</summary>
    private static Raster Turned(Raster planes)
    {
        foreach (Grid<float> plane in planes.Planes)
        {
            plane.Values.AsSpan().Reverse();
        }

        return planes;
    }
}
