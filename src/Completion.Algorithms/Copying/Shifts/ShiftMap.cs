using Completion.Algorithms.Copying.Guides;
using Completion.Algorithms.Copying.Layers;
using Completion.Algorithms.Copying.Patches;

namespace Completion.Algorithms.Copying.Shifts;

/// <summary>
/// Completion by a few large shifted pieces (He, Sun 2012). The cut is made on a small layer. Unlike the paper, patch search then
/// carries it up, which also fills any pixel that no offset reaches.
/// </summary>
internal static class ShiftMap
{
    private const int MostNodes = 5000;

    private static readonly Style Faithful = new(Trust: 20, new Penalties(Far: 0.3f, Seam: 0.15f, Reuse: 0.1f));

    /// <summary>Sideways steps, in depths of the hole. They carry level horizons where nothing repeats.</summary>
    private static readonly float[] Sideways = [-4, -3, -2.2f, -1.5f, -1, 1, 1.5f, 2.2f, 3, 4];

    public static Synthesis Solve(Pyramid pyramid, int offsets, int seed, CancellationToken cancellation)
    {
        Layer layer = pyramid.Finest(layer => layer.HoleSize <= MostNodes);
        var guidance = new Guidance(pyramid);
        var (dice, labelling) = (new Dice(seed), new Labelling(layer, guidance.On(layer)));
        List<Offset> labels = [.. DominantOffsets.Find(layer, offsets, dice)];
        labels.AddRange(Sideways.Select(step => new Offset((int)(step * layer.Deepest), 0)));
        for (int sweep = 0; sweep < 2; sweep++)
        {
            labels.RemoveAll(label =>
            {
                cancellation.ThrowIfCancellationRequested();
                return !labelling.Expand(label);
            });
        }

        Synthesis cut = Synthesis.Adopt(layer, Faithful, guidance, dice, labelling.Offsets);
        return PatchMatch.Refine(pyramid, cut.Iterate(rounds: 4, jumps: 1, cancellation), level: 0, cancellation);
    }
}
