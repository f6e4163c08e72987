using System.Collections.Concurrent;
using Completion.Algorithms.Patches;

namespace Completion.Algorithms.Priors;

/// <summary>Lets the stages of a run share each hole's <see cref="Surroundings"/>.</summary>
internal sealed class SurroundingsCache
{
    /// <summary>Windows are kept up to this many pixels in all, at about 40 bytes each. Later ones are studied anew each time.</summary>
    private const int MostPixels = 6_000_000;

    private readonly ConcurrentDictionary<(Image, Mask, Mask, Mask?), Surroundings> kept = [];
    private long pixels;

    public Surroundings Of(Image image, Mask mask, Mask hole, Mask? sample = null)
    {
        if (!kept.TryGetValue((image, mask, hole, sample), out Surroundings? surroundings))
        {
            surroundings = new Surroundings(HoleWindow.Read(image, mask, hole, sample, HoleWindow.Around(hole, sample)));
            if (Interlocked.Add(ref pixels, surroundings.Window.Place.Area) <= MostPixels)
            {
                kept[(image, mask, hole, sample)] = surroundings;
            }
        }

        return surroundings;
    }
}
