using Completion.Algorithms.Fills.Removal.PatchMatch;
using Completion.Algorithms.Fills.Removal.Priors;
using Completion.Algorithms.Fills.Removal.Scoring;
using Completion.Algorithms.Fills.Removal.ShiftMap;

namespace Completion.Algorithms.Fills.Removal;

/// <summary>A third of a short removal is compiling. Removing a few pixels on another thread does that while files decode.</summary>
internal static class Rehearsal
{
    /// <summary>The least photo and hole that have two levels.</summary>
    private const int Side = 48, HoleSide = 16;

    public static void Start() => Task.Run(() => Cores.Limit(threads: 1, Run, CancellationToken.None));

    private static Candidate[] Run()
    {
        var samples = new byte[Side * Side * 3];
        new Random(0).NextBytes(samples);
        var photo = new Image(Side, Side, channels: 3, depth: 8, samples);
        var hole = new Mask(Side, Side, [new Rect(HoleSide, HoleSide, HoleSide, HoleSide)]);
        var cache = new SurroundingsCache();
        var takes = new Takes([SynthesisSettings.ForObjects[0] with { StartDepth = 0, Iterations = 2 }], count: 1, seed: 0);
        Candidate fill = new Remover(takes.Make, cache).Propose(photo, hole, [hole])[0];
        Surroundings surroundings = cache.Of(photo, hole, hole);
        ShiftMapCompletion.Solve(surroundings, offsets: 2, seed: 0);
        Verdict verdict = Judge.Assess(photo, surroundings, [fill.Patch!])[0];
        return Ranking.Order([fill, fill], _ => [verdict, verdict]);
    }
}
