using Completion.Algorithms.Copying.Layers;
using Completion.Algorithms.Copying.Patches;
using Completion.Algorithms.Judging;

namespace Completion.Algorithms.Copying;

/// <summary>One way to fill a hole: its name for people, and its offsets at full size.</summary>
internal sealed record Take(string Origin, Field Field);

/// <summary>Drafts several takes by <see cref="PatchMatch"/>, and brings those worth the time to full size.</summary>
internal static class Shortlist
{
    /// <summary>Of a large hole's drafts, this many go on as rivals.</summary>
    private const int Finalists = 3;

    /// <summary>The judge's favourite alone, unless <paramref name="wantsRivals"/>.</summary>
    public static Take[] Of(
        Site site, IReadOnlyList<Manner> manners, int takes, int seed, bool wantsRivals, CancellationToken cancellation)
    {
        var pyramid = new Pyramid(site);
        var search = new PatchMatch(pyramid, seed, cancellation);
        int[] numbers = [.. Enumerable.Range(0, takes)];
        Synthesis[] drafts = Cores.Map(numbers, number => search.Draft(number, manners[number % manners.Count]));

        int level = drafts[0].Layer.Level, wanted = !wantsRivals ? 1 : level > 0 ? Finalists : takes;
        if (wanted < takes)
        {
            Site small = Enumerable.Range(0, level).Aggregate(site, (larger, _) => larger.Halve());
            Judge judge = level == 0 ? new(site, pyramid, search.Guidance.Bridges) : new(small);
            double[] costs = Cores.Map(drafts, draft => judge.Assess(Stitching.Render(small.Pixels, draft.Field)).Total);
            numbers = [.. numbers.OrderBy(number => costs[number]).Take(wanted)];
        }

        return Cores.Map(numbers, number =>
            new Take($"patch-match take {number + 1}", PatchMatch.Refine(pyramid, drafts[number], level: 0, cancellation).Field));
    }
}
