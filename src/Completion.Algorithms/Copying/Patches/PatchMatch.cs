using Completion.Algorithms.Copying.Guides;
using Completion.Algorithms.Copying.Layers;

namespace Completion.Algorithms.Copying.Patches;

/// <summary>Multiscale completion by PatchMatch and voting (Wexler et al. 2007; Newson et al. 2017).</summary>
internal sealed class PatchMatch(Pyramid pyramid, int seed, CancellationToken cancellation)
{
    /// <summary>The last layers only sharpen what the draft decided, and large pieces keep the photo's grain.</summary>
    private const float FineSeam = 0.3f;

    public Guidance Guidance { get; } = new(pyramid);

    /// <summary>The layer on which takes are drafted and compared.</summary>
    public static Layer DraftLayer(Pyramid pyramid) => pyramid.Finest(layer => layer.HoleSize <= Site.DraftSize);

    /// <summary>Carries a fill up to a finer layer with little change.</summary>
    public static Synthesis Refine(Pyramid pyramid, Synthesis synthesis, int level, CancellationToken cancellation)
    {
        while (synthesis.Layer.Level > level)
        {
            Layer layer = pyramid[synthesis.Layer.Level - 1];
            int rounds = layer.HoleSize <= Site.DraftSize ? 4 : 2;
            synthesis = synthesis.Enlarge(layer, FineSeam).Iterate(rounds, jumps: 0, cancellation);
        }

        return synthesis;
    }

    /// <summary>Each number of a take has random numbers of its own.</summary>
    public Synthesis Draft(int take, Manner manner)
    {
        var (startDepth, rounds, style) = manner;
        int last = DraftLayer(pyramid).Level;
        Layer first = pyramid.Finest(layer => layer.Level >= last && layer.Deepest <= startDepth);
        Synthesis synthesis = Synthesis.Peel(first, style, Guidance, new Dice(seed, take));
        synthesis.Iterate(rounds, jumps: 1, cancellation);
        for (int level = first.Level - 1; level >= last; level--)
        {
            float seam = level == 0 ? FineSeam : style.Penalties.Seam;
            synthesis = synthesis.Enlarge(pyramid[level], seam).Iterate(level == 0 ? rounds / 2 : rounds, jumps: 1, cancellation);
        }

        return synthesis;
    }
}
