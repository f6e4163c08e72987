using Completion.Algorithms.Copying.Guides;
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

    /// <summary>From growing the border inwards with what is near, which is safest, to laying out whole things from further off.</summary>
    private static readonly (int StartDepth, Style Style)[] Manners =
    [
        (14, new(Trust: 16, new Penalties(Far: 0.7f, Seam: 0.04f, Reuse: 0.15f))),
        (14, new(Trust: 28, new Penalties(Far: 0.35f, Seam: 0.12f, Reuse: 0.12f))),
        (7, new(Trust: 28, new Penalties(Far: 0.3f, Seam: 0.08f, Reuse: 0.15f))),
    ];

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

    public Synthesis Draft(int take)
    {
        var (startDepth, style) = Manners[take % Manners.Length];
        int last = DraftLayer(pyramid).Level;
        Layer first = pyramid.Finest(layer => layer.Level >= last && layer.Deepest <= startDepth);
        Synthesis synthesis = Synthesis.Peel(first, style, Guidance, new Dice(seed, take));
        synthesis.Iterate(rounds: 4, jumps: 1, cancellation);
        for (int level = first.Level - 1; level >= last; level--)
        {
            float seam = level == 0 ? FineSeam : style.Penalties.Seam;
            synthesis = synthesis.Enlarge(pyramid[level], seam).Iterate(rounds: level == 0 ? 2 : 4, jumps: 1, cancellation);
        }

        return synthesis;
    }
}
