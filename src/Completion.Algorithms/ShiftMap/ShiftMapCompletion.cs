using Completion.Algorithms.Patches;
using Completion.Algorithms.PatchMatch;
using Completion.Algorithms.Priors;

namespace Completion.Algorithms.ShiftMap;

/// <summary>
/// Completion by a few large shifted pieces: He and Sun, "Statistics of Patch Offsets for Image Completion" (2012). The cut is made
/// on a small level. Unlike the paper, PatchMatch then carries it up, which also fills any pixel that no offset reaches.
/// </summary>
internal static class ShiftMapCompletion
{
    /// <summary>A cut of this many texels takes about a millisecond. Labels that win nothing are not tried in the next cycle.</summary>
    private const int MostNodes = 5000, Cycles = 2;

    private static readonly SynthesisSettings Faithful =
        new(StartDepth: 0, Iterations: 4, Confidence: 20, new(Far: 0.3f, Incoherence: 0.15f, Reuse: 0.1f));

    /// <summary>Sideways steps, in depths of the hole. They carry level horizons where nothing repeats.</summary>
    private static readonly float[] Sideways = [-4, -3, -2.2f, -1.5f, -1, 1, 1.5f, 2.2f, 3, 4];

    public static NearestNeighborField Solve(Surroundings surroundings, int offsets, int seed)
    {
        PyramidLevel level = surroundings.Finest(level => level.HoleSize <= MostNodes);
        var (rng, expansion) = (new Rng(seed), new AlphaExpansion(surroundings, level));
        List<Offset> labels = [.. DominantOffsets.Find(level, offsets, rng)];
        labels.AddRange(Sideways.Select(step => new Offset((int)(step * level.Deepest), 0)));
        for (int cycle = 0; cycle < Cycles; cycle++)
        {
            labels.RemoveAll(label => !expansion.Expand(label));
        }

        var synthesis = new Synthesis(surroundings, level, Faithful, rng);
        foreach (Block block in level.Blocks)
        {
            for (int corner = 0; corner < 4; corner++)
            {
                synthesis.Field.Initialize(block, expansion.Labels[block.X + corner % 2, block.Y + corner / 2]);
            }
        }

        return Multiscale.Refine(synthesis.Iterate(Faithful.Iterations, randomSearches: 1));
    }
}
