using Completion.Algorithms.Copying.Layers;

namespace Completion.Algorithms.Copying.Patches;

/// <summary>
/// Multiscale completion by PatchMatch and voting (Wexler et al. 2007; Newson et al. 2017). No one setting suits every hole, so
/// the takes go through several manners in turn, and then through them again with other random numbers.
/// </summary>
internal sealed class PatchMatch(Pyramid pyramid, int seed, CancellationToken cancellation)
{
    /// <summary>The last layers only sharpen what the draft decided, and large pieces keep the photo's grain.</summary>
    private const float FineSeam = 0.3f;

    private readonly Bridges bridges = new(pyramid);

    /// <summary>The layer on which takes are drafted and compared.</summary>
    public static Layer DraftLayer(Pyramid pyramid) => pyramid.Finest(layer => layer.HoleSize <= Site.DraftSize);

    /// <summary>Carries a fill up to a finer layer with little change.</summary>
    public static Synthesis Refine(Pyramid pyramid, Synthesis synthesis, int level, CancellationToken cancellation)
    {
        while (synthesis.Layer.Level > level)
        {
            Layer layer = pyramid[synthesis.Layer.Level - 1];
            synthesis = synthesis.Enlarge(layer, FineSeam).Iterate(rounds: layer.HoleSize <= Site.DraftSize ? 4 : 2, jumps: 0, cancellation);
        }

        return synthesis;
    }

    public Synthesis Draft(int take)
    {
        var (startDepth, style) = (take % 4) switch
        {
            // Grows the border inwards from what is near: the safest on landscape.
            0 => (14, new Style(Trust: 16, new Penalties(Far: 0.7f, Seam: 0.04f, Reuse: 0.15f), bridges)),

            // Lays out whole things from anywhere, starting coarser.
            1 => (7, new Style(Trust: 40, new Penalties(Far: 0.15f, Seam: 0.1f, Reuse: 0.1f))),
            2 => (7, new Style(Trust: 24, new Penalties(Far: 0.4f, Seam: 0.08f, Reuse: 0.15f), bridges)),
            _ => (14, new Style(Trust: 32, new Penalties(Far: 0.25f, Seam: 0.15f, Reuse: 0.1f), bridges)),
        };

        int last = DraftLayer(pyramid).Level;
        Layer first = pyramid.Finest(layer => layer.Level >= last && layer.Deepest <= startDepth);
        Synthesis synthesis = Synthesis.Peel(first, style, new Dice(seed, take)).Iterate(rounds: 4, jumps: 1, cancellation);
        for (int level = first.Level - 1; level >= last; level--)
        {
            float seam = level == 0 ? FineSeam : style.Penalties.Seam;
            synthesis = synthesis.Enlarge(pyramid[level], seam).Iterate(rounds: level == 0 ? 2 : 5, jumps: 1, cancellation);
        }

        return synthesis;
    }
}
